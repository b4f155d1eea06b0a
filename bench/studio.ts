// From an edit in the studio's page to its sound in that page's audio graph, in Chromium.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { packageRoot } from '../host-bridge/package-root.js';
import type { Row } from './row.js';

const ROUNDS = 5;
const WARM_UP_MILLISECONDS = 4000;
const CASES = [
  { preset: 'nylon-guitar', part: 'string', knob: 'Max partials', value: '70', atMost: 150 },
  { preset: 'grand-piano', part: 'strings', knob: 'Loss exponent', value: '1.9', atMost: 2000 },
];

// These two run in the page, whose types this project's compiler settings leave out.
const TAP_THE_SPEAKER = `{
  const { connect } = AudioNode.prototype;
  AudioWorkletNode.prototype.connect = function (target) {
    window.ear = new AnalyserNode(this.context, { fftSize: 256 });
    connect.call(this, window.ear);
    return connect.call(this, target);
  };
}`;
const SWITCH_AND_TIME = `(async () => {
  const samples = new Float32Array(256);
  const level = () => (ear.getFloatTimeDomainData(samples), Math.max(...samples.map(Math.abs)));
  const threshold = Math.max(1e-4, 10 * level());
  const start = performance.now();
  document.querySelector('[aria-label="Version A"]').click();
  while (level() < threshold && performance.now() < start + 5000) await new Promise((done) => setTimeout(done, 2));
  return performance.now() - start;
})()`;

const press = (page: Page, name: string): Promise<void> =>
  page.getByRole('button', { name, exact: true }).click();

async function set(page: Page, part: string, knob: string, value: string): Promise<void> {
  await press(page, `Part ${part}`);
  await page.getByRole('slider', { name: knob, exact: true }).press('Enter');
  await page.getByLabel(`${knob} value`).fill(value);
  await page.keyboard.press('Enter');
}

/** A key is held on version B, which is muted, and A is switched to. */
async function medianMilliseconds(page: Page, restMilliseconds: number): Promise<number> {
  const times: number[] = [];
  while (times.length < ROUNDS) {
    await page.waitForTimeout(restMilliseconds);
    await page.keyboard.down('a');
    await page.waitForTimeout(300);
    times.push(await page.evaluate<number>(SWITCH_AND_TIME));
    await page.keyboard.up('a');
    await press(page, 'Version B');
    await page.keyboard.press('Escape');
  }
  return times.sort((a, b) => a - b)[ROUNDS >> 1];
}

async function measure(page: Page): Promise<Row[]> {
  const rows: Row[] = [];
  const method = `from a switch of A/B to its sound under a held key, with browser sound; median of ${ROUNDS}`;
  await press(page, 'Replay');
  await press(page, 'Parts');
  for (const { preset, part, knob, value, atMost } of CASES) {
    const add = async (edit: string): Promise<void> => {
      const milliseconds = await medianMilliseconds(page, 500 + atMost / 2);
      rows.push({
        name: `Studio: ${edit} is heard, ${preset}`,
        value: milliseconds,
        unit: 'ms',
        target: { atMost },
        method,
      });
    };
    await press(page, preset);
    await page.waitForTimeout(WARM_UP_MILLISECONDS);
    await press(page, 'Version B');
    await set(page, 'microphones', 'Gain', '-120');
    await add('a new value');
    await set(page, part, knob, value);
    await add('a new engine');
  }
  return rows;
}

export async function benchStudio(): Promise<Row[]> {
  const paths = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = paths.find((path) => existsSync(path));
  if (!executablePath) throw new Error('chromium is missing');
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', '--mute-audio'],
  });
  const command = [
    join(packageRoot, 'dist/cli/main.js'),
    'studio',
    '--port',
    '0',
    '--no-open',
    '--browser-sound',
  ];
  const studio = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    const [address] = await Promise.race([once(studio.stdout, 'data'), once(studio, 'exit')]);
    const page = await browser.newPage({ reducedMotion: 'reduce' });
    await page.addInitScript(TAP_THE_SPEAKER);
    await page.goto(String(address).trim());
    return await measure(page);
  } finally {
    studio.kill();
    await browser.close();
  }
}
