import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { keyHertz, peakOf, pitchErrorCents } from '../support/analysis.js';
import { scratchFolder } from '../support/cli.js';
import { note, play } from '../support/playing.js';

test('the examples of docs/presets.md play in tune at a usable level', () => {
  const examples = [...readFileSync('docs/presets.md', 'utf8').matchAll(/```jsonc\n(.*?)```/gs)];
  expect(examples).toHaveLength(2);
  for (const [, text] of examples) {
    const path = join(scratchFolder(), 'example.json');
    writeFileSync(path, text);
    const sound = play(loadPreset(path).preset, [note(0, 1, 60, 110)], 0.8);
    expect(Math.abs(pitchErrorCents(sound, 0.1, 0.8, keyHertz(60)))).toBeLessThan(4);
    expect(peakOf(sound)).toBeGreaterThan(0.03);
    expect(peakOf(sound)).toBeLessThan(0.7);
  }
});
