import { describe, expect, test } from 'vitest';
import { Random } from '../../engine/random.js';
import { CoupledPartial } from '../../engine/resonators/unison/coupled-partial.js';
import {
  bandDecibels,
  centsBetween,
  keyHertz,
  levelDecibels,
  partialNear,
  type Sound,
  spectrumOf,
} from '../support/analysis.js';
import { controller, energyBalance, note, play, presetOf, wheel } from '../support/playing.js';
import { envelope, partialLevel, pianoWith, playerOf } from './rig.js';

const grand = playerOf(pianoWith());

/** Follows the partials upwards, each found from those below, and fits (f / n)² = a + a B n². */
function fitPartials(sound: Sound, key: number, count: number) {
  const spectrum = spectrumOf(sound, 0.05);
  const points: [number, number][] = [];
  let [intercept, slope] = [keyHertz(key) ** 2, 0];
  for (let number = 1; number <= count; number++) {
    const { hertz } = partialNear(
      spectrum,
      number * Math.sqrt(intercept + slope * number ** 2),
      150 / number,
    );
    points.push([number ** 2, (hertz / number) ** 2]);
    if (number < 3) continue;
    const mean = (term: (x: number, y: number) => number) =>
      points.reduce((sum, [x, y]) => sum + term(x, y), 0) / number;
    const [meanX, meanY] = [mean((x) => x), mean((_, y) => y)];
    slope = mean((x, y) => (x - meanX) * (y - meanY)) / mean((x) => (x - meanX) ** 2);
    intercept = meanY - slope * meanX;
  }
  const hertzOf = (number: number) => number * Math.sqrt(intercept + slope * number ** 2);
  return { inharmonicity: slope / intercept, hertzOf };
}

describe('strings on one bridge', () => {
  test('the normal modes solve Σ g / (s - i d) = -1, and share the whole loss', () => {
    const random = new Random(3);
    const draw = () => {
      random.draw();
      return random.value;
    };
    const coupled = new CoupledPartial();
    for (let round = 0; round < 400; round++) {
      const count = 1 + (round % 3);
      const [real, imaginary, width] = [10 ** (1.5 * draw()), draw() * 10 ** draw(), 10 ** (1.5 * draw())];
      coupled.offsets.set([-width, width, 0.6 * width * draw()]);
      [coupled.couplingReal, coupled.couplingImaginary] = [real, imaginary];
      coupled.solve(count);
      let total = 0;
      for (let mode = 0; mode < count; mode++) {
        const loss = coupled.losses[mode];
        const sum = [1, 0];
        for (const offset of coupled.offsets.subarray(0, count)) {
          const gap = coupled.shifts[mode] - offset;
          sum[0] += (imaginary * gap - real * loss) / (loss ** 2 + gap ** 2);
          sum[1] -= (imaginary * loss + real * gap) / (loss ** 2 + gap ** 2);
        }
        // Strings far apart are taken one by one, which is right to first order.
        const apart = count > 1 && coupled.weights[mode] === 1;
        expect(Math.hypot(...sum), `round ${round}`).toBeLessThan(apart ? 0.2 : 1e-4);
        total += loss;
      }
      expect(total / real).toBeCloseTo(count, 6);
    }
  });

  test('a note decays in two stages, and in one on a rigid bridge', () => {
    const rates = (player: typeof grand, key: number) => {
      const sound = player([note(0, 9, key)], 6);
      const level = (from: number, seconds: number) => levelDecibels(sound, from, from + seconds);
      return { early: (level(0.05, 0.2) - level(0.55, 0.2)) / 0.5, late: (level(2, 2) - level(4, 2)) / 2 };
    };
    for (const key of [48, 60, 69]) {
      const { early, late } = rates(grand, key);
      expect(early / late, `key ${key}`).toBeGreaterThan(2.5);
      expect(late, `dB/s, key ${key}`).toBeGreaterThan(1);
    }
    const rigid = rates(
      playerOf(pianoWith({ strings: { bridgeMobility: 0, bridgeCoupling: 0, unisonCents: 0 } })),
      60,
    );
    expect(rigid.early / rigid.late).toBeLessThan(1.5);
  });

  test('strings in perfect unison decay at 3 T G / L', () => {
    const strings = { unisonCents: 0, decaySeconds: 120, trebleDecaySeconds: 120, bridgeMobility: 0.0005 };
    const preset = presetOf({
      strings: { type: 'unison', lengthMetres: 0.66, tensionNewtons: 740, ...strings },
      hammer: { type: 'action', on: 'strings', angleDegrees: 0, metresPerSecond: 0.5 },
      bridge: { type: 'pickup', from: 'strings', gainDecibels: -20 },
    });
    const levels = envelope(play(preset, [note(0, 2, 60)], 1.2), keyHertz(60));
    const expected = 8.686 * ((3 * 740 * 0.0005) / 0.66) + 60 / 120;
    expect((levels[1] - levels[11]) / expected).toBeCloseTo(1, 1);
  });

  test('unisons beat, and faster as the macro widens them', () => {
    const dips = (macro: number) => {
      const levels = envelope(grand([controller(0, 107, macro), note(0, 9, 72)], 4), 2 * keyHertz(72));
      return levels.filter((level, at) => level < levels[at - 1] - 0.5 && level < levels[at + 1] - 0.5)
        .length;
    };
    const [narrow, usual, wide] = [0, 64, 92].map(dips);
    expect(narrow).toBe(0);
    expect(usual).toBeGreaterThan(0);
    expect(wide).toBeGreaterThan(usual + 2);
  });

  test('the decay macro reaches a note that is ringing', () => {
    const late = (macro: number) =>
      levelDecibels(grand([note(0, 9, 60), controller(0.2, 103, macro)], 1.5), 1.3);
    expect(late(64) - late(0), 'dB').toBeGreaterThan(15);
  });
});

describe('the scale', () => {
  // Jaatinen and Pätynen (2022).
  test.each([
    [36, 4.83e-5, 28],
    [48, 1.07e-4, 20],
    [60, 3.16e-4, 14],
    [69, 6.52e-4, 10],
    [79, 1.66e-3, 6],
  ])('key %i has the inharmonicity of a Steinway D', (key, measured, partials) => {
    const { inharmonicity } = fitPartials(grand([note(0, 9, key)], 1.2), key, partials);
    expect(Math.abs(inharmonicity / measured - 1)).toBeLessThan(0.25);
  });

  test('octaves are stretched by the strings’ stiffness, and not at all without it', () => {
    const cents = (player: typeof grand, key: number, number: number) => {
      const spectrum = spectrumOf(player([note(0, 9, key)], 0.5), 0.05);
      return centsBetween(partialNear(spectrum, number * keyHertz(key)).hertz, number * keyHertz(key));
    };
    expect(cents(grand, 24, 3)).toBeLessThan(-6);
    expect(Math.abs(cents(grand, 69, 1))).toBeLessThan(1);
    expect(cents(grand, 100, 1)).toBeGreaterThan(12);
    expect(Math.abs(cents(grand, 100, 1) - cents(grand, 88, 2)), 'cents in the octave').toBeLessThan(4);
    const flexible = playerOf(pianoWith({ strings: { inharmonicity: 0, unisonCents: 0 } }));
    expect(Math.abs(cents(flexible, 100, 1))).toBeLessThan(2);
  });
});

test('phantom partials grow with the square of their parents, and need the longitudinal pull', () => {
  const key = 60;
  const { hertzOf } = fitPartials(grand([note(0, 9, key)], 1), key, 12);
  // Between the 9th and the 10th partial, where only a sum of two others can lie.
  const phantom = (player: typeof grand, velocity: number) => {
    const sound = player([note(0, 9, key, velocity)], 0.8);
    const level = (hertz: number) => partialLevel(sound, hertz, 0.1, 0.8, 2);
    return {
      own: level(2 * hertzOf(5)),
      parent: bandDecibels(spectrumOf(sound, 0.1), hertzOf(3.5), hertzOf(6.5)),
    };
  };
  const [soft, hard] = [60, 120].map((velocity) => phantom(grand, velocity));
  expect((hard.own - soft.own) / (hard.parent - soft.parent)).toBeGreaterThan(1.7);
  expect(hard.own - hard.parent, 'dB').toBeGreaterThan(-60);
  const linear = phantom(playerOf(pianoWith({ strings: { longitudinalCoupling: 0 } })), 120);
  expect(hard.own - linear.own, 'dB').toBeGreaterThan(20);
});

test.each(['grand-piano', 'prepared-piano'])('%s keeps its energy books', (name) => {
  const preset = pianoWith({}, name);
  const events = [note(0, 0.012, 59, 120), note(0.002, 1, 84, 127), note(0.014, 1, 84, 90), wheel(0.01, 0.3)];
  const { error, faults } = energyBalance(preset, [...events, controller(0.005, 67, 127)], 0.025);
  expect(faults).toBe(0);
  expect(error).toBeLessThan(1e-10);
});
