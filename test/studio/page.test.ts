import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, type TestContext, test } from 'vitest';
import { encodeMidiFile } from '../../host-bridge/files/midi-file.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { bareString } from '../live/rig.js';
import { keyHertz, peakOf, pitchErrorCents } from '../support/analysis.js';
import { runCli } from '../support/cli.js';
import { need } from '../support/programs.js';
import { readWav } from '../support/wav.js';
import { Author, launchChromium } from './browser.js';
import { PATIENCE, Studio } from './rig.js';

let studio: Studio;
let browser: Browser | undefined;
beforeAll(async () => {
  [studio, browser] = await Promise.all([Studio.start(), launchChromium()]);
});
afterAll(() => Promise.all([browser?.close(), studio.stop()]));

function arrive(context: TestContext, preset = 'New instrument'): Promise<Author> {
  need(context, browser !== undefined, 'the program chromium');
  return Author.arrive(browser as Browser, studio, preset);
}

const saved = (name: string) => {
  const path = join(studio.folder, `${name}.json`);
  return existsSync(path) ? readFileSync(path, 'utf8') : '';
};

test('the tutorial builds an instrument that the command line plays', async (context) => {
  const author = await arrive(context, 'nylon-guitar');
  const { page } = author;
  const cwd = studio.home;
  const messages = [{ seconds: 0, bytes: Uint8Array.of(0x90, 57, 80) }];
  writeFileSync(join(cwd, 'song.mid'), encodeMidiFile({ messages, endSeconds: 1.2 }));
  const model = JSON.parse(bareString(4));
  Object.assign(model.parts.string, { detuneCents: 30, maxPartials: 30 });
  writeFileSync(join(cwd, 'model.json'), JSON.stringify(model));
  expect(
    runCli(['render', 'song.mid', '--preset', './model.json', '--out', 'note.wav', '--tail', 0], { cwd })
      .status,
  ).toBe(0);
  const strike = async () => {
    await page.keyboard.up('h');
    await page.keyboard.down('h');
  };

  // Each step is given the words that the tutorial prints in bold or as code.
  const steps: ((...words: string[]) => Promise<unknown>)[] = [
    async (start, letter) => {
      await author.press(start);
      expect(letter).toBe('H');
      await author.hears(57, strike);
      await page.getByRole('img', { name: /partials; the first, at 220 Hz/ }).waitFor();
      await page.getByRole('img', { name: 'string in slow motion' }).waitFor();
    },
    async (view, knob, value, undo) => {
      await author.press(view);
      await author.set(knob, value);
      await author.hears(45, strike);
      await author.press(undo);
      await author.shows(knob, /^0 cents/);
      await author.hears(57, strike);

      await page.keyboard.up('h');
    },
    (...buttons) => author.press(...buttons, 'Part body'),
    async (view, fit) => {
      await author.press(view);
      await page.getByLabel('Add recordings').setInputFiles([join(cwd, 'song.mid'), join(cwd, 'note.wav')]);
      await author.sees(/song.mid was left out/);
      await author.sees('note.wav, heard as A3');
      await author.press(fit);
      await author.sees(/223\.8\d Hz/);
    },
    (...buttons) => author.press(...buttons, 'Part barrier'),
    async (view, macro) => {
      await author.press(view);
      await author.knob(macro).press('PageDown');
      await author.shows(macro, '−20%');
    },
    async (save, name, again) => {
      await author.press(save);
      await author.name(name, again);
      await author.sees(`Saved ${name}.`);
    },
    async (command) => {
      expect(runCli(command.split(' ').slice(2), { cwd }).status).toBe(0);
    },
  ];
  const tutorial = [...readFileSync('docs/studio.md', 'utf8').matchAll(/^\d\. (.*)/gm)];
  expect(tutorial).toHaveLength(steps.length);
  for (const [index, [, line]] of tutorial.entries()) {
    await steps[index](...[...line.matchAll(/(\*\*|`)(.+?)\1/g)].map((match) => match[2]));
  }

  const { sampleRateHertz: rate, left: samples } = readWav(join(cwd, 'song.wav'));
  expect(peakOf({ rate, samples })).toBeGreaterThan(0.02);
  expect(Math.abs(pitchErrorCents({ rate, samples }, 0.6, 1.2, keyHertz(57.3)))).toBeLessThan(10);
  const { parts } = loadPreset(join(studio.folder, 'buzz-lute.json')).preset;
  expect(parts).toMatchObject({ barrier: { on: 'string' }, bridge: { to: 'body' } });
  expect(saved('buzz-lute')).toContain('// Stops the string');
});

test('work survives A/B and a reload, and is saved beside the factory preset with its comments', async (context) => {
  const author = await arrive(context);
  const { page } = author;
  await page.getByLabel('Search presets').fill('plectrum STEEL');
  await expect
    .poll(() => page.getByLabel('Preset list').getByRole('button').allInnerTexts())
    .toEqual([expect.stringContaining('steel-guitar')]);
  await author.press('steel-guitar', 'Parts');
  await author.set('Loss exponent', '9');
  await author.sees('Loss exponent must be a number from 0.5 to 3');
  await author.set('Loss exponent', '2.5');
  await author.press('Version B');
  await author.shows('Loss exponent', '1.3');
  await author.press('Version A');
  await page.reload();
  await author.press('Parts');
  await author.shows('Loss exponent', '2.5');

  await author.knob('Length').focus();
  await author.knob('Length over the keys, point 1').hover();
  await page.mouse.down();
  await author.knob('Length over the keys, point 2').hover();
  await page.mouse.up();
  await author.shows('Length', /^0\.[1-5]/);
  await page.keyboard.press('Control+z');
  await author.shows('Length', '0.645 m');
  await page.keyboard.press('Control+Shift+z');
  await author.shows('Length', /^0\.[1-5]/);
  await page.locator('[data-part=saddle] i').dragTo(page.getByRole('button', { name: 'Output' }));
  await author.press('Part vibrato', 'Remove vibrato');

  await page.keyboard.press('Control+s');
  await author.name('steel-guitar', 'Save');
  await author.sees('There is a factory preset named "steel-guitar"');
  await author.name('first', 'Save');
  await author.sees('Saved first.');
  await author.press('Rename');
  await author.name('second', 'Rename');
  await expect.poll(() => saved('second'), PATIENCE).toContain('// A light set');
  expect(saved('first')).toBe('');
  expect(saved('second')).toContain('"extends": "nylon-guitar"');
  const { parts } = loadPreset(join(studio.folder, 'second.json')).preset;
  expect(parts.string).toMatchObject({ lossExponent: 2.5 });
  expect(parts).not.toHaveProperty('vibrato');
  expect(parts.saddle).not.toHaveProperty('to');
});

test('text stays text, mistakes show at their line, and a file changed on disk is not overwritten', async (context) => {
  const description = '<img src=x onerror="document.title=1">';
  const text = JSON.stringify({ ...JSON.parse(bareString(5)), description }, undefined, 2);
  studio.writePreset('<b>odd', text);
  const author = await arrive(context);
  const { page } = author;
  await author.press('<b>odd', 'Text');
  await author.sees(description);
  expect(await page.locator('img[src=x], .library b').count()).toBe(0);

  await page.locator('.cm-line').nth(1).click();
  await page.keyboard.insertText(' "rnage": [40, 80],');
  await author.sees(/Line 2.*rnage is not a known field.*range/);
  await page.keyboard.press('Control+s');
  await author.sees(/Mend line 2 first/);
  await author.press('Revert', 'Parts');
  await author.set('Decay', '2 s');

  studio.writePreset('<b>odd', `// Theirs\n${text}`);
  await author.press('Save');
  await author.sees('The file has changed');
  expect(saved('<b>odd')).toContain('// Theirs');
  await author.press('Load theirs');
  await author.shows('Decay', '5 s');
  await author.press('Undo', 'Save');
  await expect.poll(() => saved('<b>odd'), PATIENCE).toContain('"decaySeconds": 2');
});

test('a MIDI keyboard plays and is learnt, and a bow is mapped', async (context) => {
  const author = await arrive(context, 'cello');
  const { page } = author;
  await page.getByLabel('Macros').waitFor();
  await author.hears(50, () => studio.midi(0x90, 50, 100));
  studio.midi(0x80, 50, 0);
  await author.press('Learn a controller for decay');
  studio.midi(0xb0, 21, 10);
  await author.sees('CC 21');
  await expect
    .poll(() => {
      studio.midi(0xb0, 21, 127);
      return page.getByLabel('Macros').innerText();
    }, PATIENCE)
    .toContain('+100%');
  await author.press('Revert', 'Parts', 'Learn');
  studio.midi(0xb0, 22, 10);
  await page.getByRole('button', { name: 'Unmap CC 22' }).waitFor();

  await author.press('Revert', 'Bowing');
  await page.getByRole('button', { name: 'Map D3' }).first().click();
  await page.getByRole('img', { name: /Schelleng map: [1-9]\d* of/ }).waitFor();
  await page.getByRole('button', { name: 'Map D3' }).last().click();
  await page
    .getByLabel('Guettler', { exact: true })
    .getByRole('button', { name: 'Cancel' })
    .dispatchEvent('click');
  await page.getByLabel('Guettler', { exact: true }).getByRole('progressbar').waitFor({ state: 'detached' });
  expect(await page.getByRole('img', { name: /Guettler map: \d+ of 196/ }).count()).toBe(0);
});

test('a string is analysed, with the command’s summary and plots', async (context) => {
  const author = await arrive(context, 'steel-guitar');
  const { page } = author;
  await author.press('Analyse');
  await page.getByLabel('Mode', { exact: true }).fill('many');
  const start = page.getByRole('button', { name: /^Analyse \w/ });
  await start.click();
  await author.sees(/mode is "many", but must be a whole number/);
  await page.getByLabel('Mode', { exact: true }).fill('2');
  await start.click();
  await author.sees(/Mode 2 sounds.*cents sharp/s);
  const plot = page.locator('.analyse img').first();
  await expect.poll(() => plot.evaluate((image) => image.naturalWidth), PATIENCE).toBe(720);
  expect(decodeURIComponent(await page.getByText('Save CSV').getAttribute('href'))).toMatch(
    /hertz.*\n[\d.]+,/,
  );
});
