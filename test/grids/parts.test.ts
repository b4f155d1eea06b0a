import { describe, expect, test } from 'vitest';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import {
  bandDecibels,
  centsBetween,
  keyHertz,
  levelDecibels,
  partialNear,
  pitchErrorCents,
  spectrumOf,
} from '../support/analysis.js';
import { controller, energyBalance, note, play, presetOf, wheel } from '../support/playing.js';

const pluck = { type: 'pluck', on: 'it', position: 0.23, across: 0.31, scrape: 0 };
const out = { type: 'pickup', from: 'it', gainDecibels: -12 };
const string = { type: 'gridString' };
const membrane = { type: 'gridSurface', maxPoints: 16, inharmonicity: 0 };
const LINEAR = {
  string,
  bar: { ...string, inharmonicity: 1000 },
  membrane,
  plate: { ...membrane, inharmonicity: 1000 },
};
const plucked = (it: object, rest: object = {}, finger: object = {}) =>
  presetOf({ it, pluck: { ...pluck, ...finger }, out }, { voices: { count: 1 }, ...rest });

describe('energy balances to 1e-10 while the grid moves', () => {
  const small = { ...string, maxPoints: 48, stretchNewtons: 40000, slide: 1 };
  const resonators = {
    'a string with mean tension': small,
    'a string with pointwise tension': { ...small, stretching: 'pointwise' },
    'a bar': LINEAR.bar,
    'a plate': { ...LINEAR.plate, maxPoints: 10 },
  };
  const exciters = {
    pluck: { ...pluck, forceNewtons: 8 },
    hammer: { type: 'hammer', on: 'it', metresPerSecond: 5, position: 0.99 },
    bow: { type: 'bow', on: 'it', position: 0.1 },
  };
  const phrase = [note(0, 0.025, 76, 110), wheel(0.01, 1), note(0.03, 0.01, 76, 60), wheel(0.035, -1)];
  const expectBalanced = (parts: object) => {
    const { error, faults, rows } = energyBalance(presetOf(parts, { voices: { count: 1 } }), phrase, 0.05);
    expect(faults).toBe(0);
    expect(error).toBeLessThan(1e-10);
    expect(rows.find(({ part }) => part === 'it')?.lostJoules).toBeGreaterThan(0);
    return rows;
  };

  test.each(Object.entries(resonators))('three exciters and a damper on %s', (_, it) => {
    expectBalanced({ it, ...exciters, damper: { type: 'damper', on: 'it' }, out });
  });

  test('a barrier under a string with pointwise tension', () => {
    const it = resonators['a string with pointwise tension'];
    const rows = expectBalanced({
      it,
      pluck: exciters.pluck,
      barrier: { type: 'barrier', on: 'it', gapMetres: 2e-5 },
      out,
    });
    expect(rows.find(({ part }) => part === 'barrier')?.lostJoules).toBeGreaterThan(0);
  });

  test('a shared string, driven by a pickup', () => {
    const rows = expectBalanced({
      played: { type: 'string', maxPartials: 8 },
      pluck: { ...exciters.pluck, on: 'played' },
      link: { type: 'pickup', from: 'played', to: 'it' },
      it: { ...small, stretching: 'pointwise', shared: true, pitchHertz: 660 },
      out,
    });
    const [{ storedJoules, lostJoules, suppliedJoules }] = rows.filter(({ part }) => part === 'it');
    expect(Math.abs((storedJoules + lostJoules) / suppliedJoules - 1)).toBeLessThan(1e-10);
  });
});

describe.each(Object.entries(LINEAR))('a %s', (_, it) => {
  test.each([
    [45, 44100],
    [69, 96000],
    [91, 48000],
  ])('has key %i in tune at %i Hz, bent or not', (key, sampleRateHertz) => {
    const sound = play(plucked(it), [note(0, 1, key), wheel(0.25, -0.75)], 0.6, { sampleRateHertz });
    expect(Math.abs(pitchErrorCents(sound, 0.03, 0.25, keyHertz(key)))).toBeLessThan(0.5);
    expect(Math.abs(pitchErrorCents(sound, 0.38, 0.6, keyHertz(key - 1.5)))).toBeLessThan(0.5);
  });

  test('follows its length with no click', () => {
    const controls = { modWheel: { 'it.lengthRatio': { times: [1, 0.75] } } };
    const preset = plucked(it, { controls }, { hardness: 0, drawSeconds: 0.002 });
    const sweep = Array.from({ length: 128 }, (_, step) => [
      controller(0.2 + step / 640, 1, step),
      controller(0.6 + step / 640, 1, 127 - step),
    ]).flat();
    const sound = play(preset, [note(0, 1, 72), ...sweep], 0.9);
    const crowding = it.type === 'gridString' ? 1 / 0.75 ** 2 : (1.3 ** 2 + 1 / 0.75 ** 2) / (1.3 ** 2 + 1);
    const hertz =
      keyHertz(72) * ('inharmonicity' in it && it.inharmonicity > 1 ? crowding : Math.sqrt(crowding));
    expect(Math.abs(pitchErrorCents(sound, 0.48, 0.6, hertz))).toBeLessThan(1);
    const moving = spectrumOf(sound, 0.1, 0.9);
    expect(bandDecibels(moving, 12000, 24000) - bandDecibels(moving, 20, 12000)).toBeLessThan(-50);
  });

  test('stays bounded with almost no loss while everything is thrown about', () => {
    const targets = { 'it.lengthRatio': { times: [0.5, 2] }, 'it.tensionRatio': { times: [3, 0.3] } };
    const controls = {
      modWheel: targets,
      breath: { 'it.inharmonicity': { plus: [0, 2] } },
      expression: { 'it.slide': { plus: [0, 1] } },
    };
    const lossless = { ...it, decaySeconds: 120, trebleDecaySeconds: 120 };
    const shaking = Array.from({ length: 100 }, (_, step) => [
      controller(0.05 + step / 70, 1 + (step % 2), (step * 53) % 128),
      wheel(0.05 + step / 70, Math.sin(step)),
    ]).flat();
    const home = [controller(1.5, 1, 0), controller(1.5, 2, 127), wheel(1.5, 0)];
    const joulesAfter = (events: typeof home) => {
      const { engine } = play(
        plucked(lossless, { controls }, { hardness: 1, widthMetres: 0 }),
        [note(0, 2, 57), ...events],
        1.7,
      );
      expect(engine.faults).toBe(0);
      return engine.energy()[0].storedJoules;
    };
    expect(joulesAfter([...shaking, ...home]) / joulesAfter([])).toBeLessThan(2);
  });

  test('gives the same samples at any block size', () => {
    const [first, second] = [512, 37].map(
      (block) => play(plucked(it), [note(0, 1, 60), wheel(0.03, 1)], 0.08, { block }).samples,
    );
    expect(first).toEqual(second);
  });
});

// The plain scheme would put the tenth partial of the coarse grid ten cents flat.
test('a string’s partials lie where its stiffness puts them, on a coarse grid too', () => {
  const inharmonicity = 2e-4;
  for (const maxPoints of [256, 80]) {
    const spectrum = spectrumOf(
      play(plucked({ ...string, inharmonicity, maxPoints }), [note(0, 1, 45)], 0.5),
      0.05,
    );
    for (const partial of [2, 5, 10]) {
      const hertz = 110 * partial * Math.sqrt((1 + inharmonicity * partial ** 2) / (1 + inharmonicity));
      expect(
        Math.abs(centsBetween(partialNear(spectrum, hertz).hertz, hertz)),
        `partial ${partial}`,
      ).toBeLessThan(1);
    }
  }
});

test('a grid string is as loud as a modal one, and dies as fast', () => {
  const shared = { decaySeconds: 2, trebleDecaySeconds: 0.3 };
  const [grid, modal] = [string, { type: 'string', polarisations: 1 }].map((it) =>
    play(plucked({ ...it, ...shared }), [note(0, 1, 50)], 0.6),
  );
  for (const from of [0.02, 0.4])
    expect(levelDecibels(grid, from, from + 0.2)).toBeCloseTo(levelDecibels(modal, from, from + 0.2), 0);
});

test.each(['mean', 'pointwise'])(
  'a loud note with %s stretching starts sharp and comes back to pitch',
  (stretching) => {
    const it = { ...string, stretching, stretchNewtons: 20000, decaySeconds: 1.5, trebleDecaySeconds: 0.1 };
    for (const kernels of [undefined, typeScriptKernels]) {
      const sound = play(
        plucked(it, {}, { forceNewtons: 16 }),
        [note(0, 2, 57)],
        1.2,
        kernels && { kernels },
      );
      expect(pitchErrorCents(sound, 0.02, 0.14, 220)).toBeGreaterThan(10);
      expect(Math.abs(pitchErrorCents(sound, 0.9, 1.2, 220))).toBeLessThan(0.3);
    }
  },
);

test.each([0, 127])('key %i stays finite at the lowest and the highest rate', (key) => {
  for (const it of Object.values(LINEAR)) {
    for (const sampleRateHertz of [22050, 192000]) {
      const { engine, samples } = play(plucked(it), [note(0, 1, key), wheel(0.02, 1)], 0.05, {
        sampleRateHertz,
      });
      expect(engine.faults).toBe(0);
      expect(samples.some((sample) => sample !== 0)).toBe(true);
    }
  }
});
