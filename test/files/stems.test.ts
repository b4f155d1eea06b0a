import { describe, expect, test } from 'vitest';
import { loadNativeKernels } from '../../host-bridge/native-kernels.js';
import { splitIntoStems } from '../../host-bridge/offline/stems.js';
import { presetOf } from '../support/playing.js';
import { largestDifference, peakOf, renderWhole, sequenceOf } from './fixtures.js';

const stringOf = (type: string, decaySeconds: number, gainDecibels = -30) =>
  presetOf({
    string: { type: 'string', maxPartials: 8, decaySeconds, trebleDecaySeconds: decaySeconds },
    exciter: { type, on: 'string' },
    out: { type: 'pickup', from: 'string', gainDecibels },
  });
const [plucked, struck, short] = [stringOf('pluck', 1), stringOf('hammer', 2), stringOf('pluck', 0.1)];
const kernels = loadNativeKernels();

describe('instruments by channel', () => {
  const rowsOf = ({ sequence }) => sequence.messages.map(({ seconds, bytes }) => [seconds, ...bytes]);

  test('hear only their own channels and system exclusive, and ignore program changes', () => {
    const reset = [0, 0xf0, 0x7e, 0x7f, 9, 1, 0xf7];
    const own = [
      [0, 0xc1, 1],
      [0.1, 0xb1, 64, 127],
      [0.2, 0x91, 48, 90],
    ];
    const shared = [
      [0.3, 0xb0, 103, 0],
      [0.4, 0x90, 60, 90],
    ];
    const casting = { programs: [plucked, short], channels: new Map([[2, struck]]) };
    const stems = splitIntoStems(sequenceOf(1, reset, ...own, ...shared), plucked, casting);
    expect(stems.map(({ preset }) => [plucked, struck].indexOf(preset))).toEqual([1, 0]);
    expect(stems.map(rowsOf)).toEqual([
      [reset, ...own],
      [reset, ...shared],
    ]);
  });

  test('share an engine where the preset is the same, and get none without a note', () => {
    const channels = new Map([2, 3, 4].map((channel) => [channel, channel < 4 ? struck : short]));
    const stems = splitIntoStems(sequenceOf(1, [0, 0x91, 48, 90], [0, 0x92, 50, 90]), plucked, { channels });
    expect(stems).toMatchObject([{ preset: struck, noteCount: 2 }]);
  });

  test('give the sum of their solos, sample for sample, on any number of threads', () => {
    // Longer than the rings, and the stems ring out for different times.
    const parts = [0, 1, 2].map((channel) => [
      [0.01 * channel, 0x90 + channel, 50 + channel, 90],
      [6 + 0.01 * channel, 0x90 + channel, 60 + channel, 70],
    ]);
    const presets = [plucked, struck, short];
    const solos = presets.map((preset, index) =>
      renderWhole(sequenceOf(6.1, ...parts[index]), preset, { kernels }),
    );
    expect(new Set(solos.map(({ left }) => left.length)).size).toBe(3);
    const together = sequenceOf(6.1, ...parts.flat().sort((a, b) => a[0] - b[0]));
    const channels = new Map(presets.map((preset, index) => [index + 1, preset]));
    for (const threads of [1, 2]) {
      const mix = renderWhole(together, plucked, { channels, threads, kernels });
      for (const side of ['left', 'right']) {
        const sum = new Float32Array(solos[1][side].length);
        for (const solo of solos) sum.set(solo[side].map((sample, frame) => sum[frame] + sample));
        expect(peakOf(sum)).toBeGreaterThan(1e-3);
        expect(largestDifference(mix[side], sum)).toBe(0);
      }
    }
  });
});
