// What the baked presets are for, and that each effect goes with its cause.
import { describe, expect, test } from 'vitest';
import { Cell, Row } from '../../engine/kernels/layout.js';
import { CouplingCell } from '../../engine/kernels/nonlinear/layout.js';
import {
  bandDecibels,
  centroidHertz,
  centsBetween,
  keyHertz,
  partialNear,
  type Sound,
  spectrumOf,
} from '../support/analysis.js';
import { engineFor, factoryPreset, note, play } from '../support/playing.js';
import { changed, soundingPart } from './rig.js';

const band = (sound: Sound, from: number, lowHertz: number, highHertz = 16000) =>
  bandDecibels(spectrumOf(sound, from, from + 0.2), lowHertz, highHertz);

describe.each([
  { name: 'gong', brightHertz: 2000, peakSeconds: 0.7 },
  { name: 'thunder-sheet', brightHertz: 1500, peakSeconds: 0.4 },
])('$name', ({ name, brightHertz, peakSeconds }) => {
  const struck = (velocity: number, fields = {}, sampleRateHertz = 48000) => {
    const sound = play(changed(name, fields), [note(0, 0.1, 60, velocity)], peakSeconds + 0.2, {
      sampleRateHertz,
    });
    const bright = band(sound, peakSeconds, brightHertz, 11000);
    return {
      rise: bright - bandDecibels(spectrumOf(sound, 0, 0.1), brightHertz, 11000),
      share: bright - band(sound, peakSeconds, 0, 11000),
      centroidRatio: centroidHertz(sound, peakSeconds) / centroidHertz(sound, 0, 0.1),
    };
  };

  test('blooms after a hard stroke, but not after a soft one, nor when linear', () => {
    const hard = struck(127);
    expect(hard.rise, 'dB gained in the treble after the attack').toBeGreaterThan(6);
    expect(hard.centroidRatio).toBeGreaterThan(1.3);
    expect(hard.share, 'dB of the whole').toBeGreaterThan(-25);
    expect(struck(30).share, 'dB of the whole, when soft').toBeLessThan(-50);
    const linear = struck(127, { nonlinearity: 0 });
    expect(linear.rise, 'dB, when linear').toBeLessThan(0);
    expect(linear.share, 'dB of the whole, when linear').toBeLessThan(-45);
    for (const rate of name === 'gong' ? [22050, 96000] : []) {
      expect(Math.abs(struck(127, {}, rate).share - hard.share), `dB at ${rate} Hz`).toBeLessThan(3);
    }
  });
});

test('a second stroke meets the gong that is ringing, and a roll builds it up', () => {
  const strokes = (count: number) => Array.from({ length: count }, (_, at) => note(at * 0.13, 0.05, 60, 70));
  const [single, roll] = [1, 6].map((count) => play(factoryPreset('gong'), strokes(count), 1));
  expect(roll.engine.activeVoices).toBe(1);
  // Six separate gongs would give 8 dB.
  expect(band(roll, 0.8, 1500) - band(single, 0.8, 1500), 'dB').toBeGreaterThan(14);
});

describe('opera-gong', () => {
  const centsAt = (sound: Sound, key: number, from: number, seconds: number) =>
    centsBetween(
      partialNear(spectrumOf(sound, from, from + seconds), keyHertz(key) * 0.87, 300).hertz,
      keyHertz(key),
    );

  test.each([57, 69, 81])('glides up to key %i after a hard stroke, and ends in tune', (key) => {
    const struck = (velocity: number, fields = {}) =>
      play(changed('opera-gong', fields), [note(0, 0.1, key, velocity)], 1.8);
    const hard = struck(127);
    expect(centsAt(hard, key, 0, 0.06)).toBeLessThan(-200);
    expect(centsAt(hard, key, 0.15, 0.06)).toBeLessThan(-40);
    expect(Math.abs(centsAt(hard, key, 1.5, 0.3))).toBeLessThan(5);
    expect(Math.abs(centsAt(struck(20), key, 0, 0.06)), 'soft').toBeLessThan(15);
    expect(Math.abs(centsAt(struck(127, { nonlinearity: 0 }), key, 0, 0.06)), 'linear').toBeLessThan(5);
  });

  test('keeps its auxiliary variable with the true potential as it dies, even after snapping through', () => {
    const engine = engineFor(changed('opera-gong', { nonlinearity: 3 }));
    play(engine, [note(0, 0.1, 69, 127)], 0.6);
    const gong = soundingPart(engine);
    const first = gong.storedJoules();
    for (let look = 0; look < 4; look++) {
      let excess = 0;
      for (let frame = 0; frame < 2400; frame++) {
        const before = gong.coupling.cells[CouplingCell.joules];
        play(engine, [], 1 / 48000);
        const { [CouplingCell.joules]: after, [CouplingCell.trueJoules]: truth } = gong.coupling.cells;
        excess += ((before + after) / 2 - truth) / 2400;
      }
      expect(Math.abs(excess) / gong.storedJoules()).toBeLessThan(1e-3);
      play(engine, [], 0.45);
    }
    expect(gong.storedJoules() / first).toBeLessThan(1e-2);
  });
});

describe('kalimba', () => {
  test('has a tine’s far overtone, which dies long before the note', () => {
    const sound = play(factoryPreset('kalimba'), [note(0, 0.1, 67, 110)], 1);
    const levels = [0.01, 0.8].map((from) =>
      [1, 6.09].map(
        (ratio) => partialNear(spectrumOf(sound, from, from + 0.1), ratio * keyHertz(67), 30).decibels,
      ),
    );
    expect(levels[0][0] - levels[0][1], 'dB below the note at first').toBeLessThan(20);
    expect(levels[1][0] - levels[1][1], 'dB below it later').toBeGreaterThan(50);
  });

  test('goes to the linear kernels once it is linear, and comes back for the next stroke', () => {
    const engine = engineFor(factoryPreset('kalimba'));
    play(engine, [note(0, 0.1, 53, 127)], 0.05);
    const tine = soundingPart(engine);
    const coupled = () => tine.bank.cells[Cell.stretchModulus] > 0;
    expect(coupled()).toBe(true);
    play(engine, [], 1.5);
    expect([coupled(), tine.bank.rows[Row.displacement] !== 0]).toEqual([false, true]);
    play(engine, [note(0, 0.1, 53, 127)], 0.001);
    expect(coupled()).toBe(true);
  });
});
