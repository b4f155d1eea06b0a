import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { expect, onTestFinished, vi } from 'vitest';
import { keyHertz, peakOf, pitchErrorCents, type Sound } from '../support/analysis.js';
import { PATIENCE, type Studio } from './rig.js';

export function launchChromium(): Promise<Browser> | undefined {
  const paths = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = paths.find((path) => existsSync(path));
  return executablePath
    ? chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] })
    : undefined;
}

/** Runs in the page. Whatever its worklet sends to the speakers also reaches `window.ear`. */
function installEar() {
  const { connect } = AudioNode.prototype;
  AudioWorkletNode.prototype.connect = function (target) {
    window.ear = new AnalyserNode(this.context, { fftSize: 16384 });
    connect.call(this, window.ear);
    return connect.call(this, target);
  };
}

/** A person at the page. Their test fails if the page throws, or asks for anything beyond the studio. */
export class Author {
  constructor(readonly page: Page) {}

  /** `preset` is the one that they last had open. */
  static async arrive(browser: Browser, studio: Studio, preset: string): Promise<Author> {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, reducedMotion: 'reduce' });
    const faults: string[] = [];
    page.setDefaultTimeout(PATIENCE.timeout);
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('request', (request) => request.url().startsWith(studio.url) || faults.push(request.url()));
    page.on('console', (message) => /Content Security/.test(message.text()) && faults.push(message.text()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.addInitScript(installEar);
    await page.addInitScript((name) => {
      localStorage.open ??= JSON.stringify(name);
    }, preset);
    await page.goto(studio.url);
    return new Author(page);
  }

  async press(...names: string[]): Promise<void> {
    for (const name of names) await this.page.getByRole('button', { name, exact: true }).last().click();
  }

  knob(name: string) {
    return this.page.getByRole('slider', { name, exact: true });
  }

  async set(name: string, value: string): Promise<void> {
    await this.knob(name).press('Enter');
    await this.page.getByLabel(`${name} value`).fill(value);
    await this.page.keyboard.press('Enter');
  }

  shows(name: string, value: string | RegExp): Promise<void> {
    return expect.poll(() => this.knob(name).getAttribute('aria-valuetext'), PATIENCE).toMatch(value);
  }

  sees(text: string | RegExp): Promise<void> {
    return this.page.getByText(text).first().waitFor();
  }

  async name(name: string, action: string): Promise<void> {
    await this.page.getByLabel('Name', { exact: true }).fill(name);
    await this.press(action);
  }

  /** The last third of a second. */
  async listen(): Promise<Sound> {
    const bytes = await this.page.evaluate(() => {
      const samples = new Float32Array(16384);
      window.ear?.getFloatTimeDomainData(samples);
      return new Uint8Array(samples.buffer);
    });
    return { rate: 48000, samples: new Float32Array(Uint8Array.from(bytes).buffer) };
  }

  /** Strikes again and again, since a busy machine may drop any one note. */
  hears(key: number, strike: () => unknown): Promise<void> {
    return vi.waitFor(async () => {
      await this.page.keyboard.press('Escape');
      await strike();
      await this.page.waitForTimeout(500);
      const sound = await this.listen();
      expect(peakOf(sound)).toBeGreaterThan(0.005);
      expect(Math.abs(pitchErrorCents(sound, 0, 0.34, keyHertz(key)))).toBeLessThan(8);
    }, PATIENCE);
  }
}
