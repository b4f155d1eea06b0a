import { describe, expect, test } from 'vitest';
import { controller, energyBalance, factoryPreset, note, presetOf, wheel } from '../support/playing.js';

const string = { type: 'string', maxPartials: 40, stretchNewtons: 40000 };
const out = { type: 'pickup', from: 'it' };
const exciters = {
  pluck: { type: 'pluck', on: 'it', forceNewtons: 8, position: 0.2 },
  hammer: { type: 'hammer', on: 'it', metresPerSecond: 5, position: 0.13 },
  bow: { type: 'bow', on: 'it', position: 0.1 },
};
const resonators = {
  'a stretching string': string,
  'a linear string': { ...string, stretchNewtons: 0, polarisations: 1 },
  'a body': { type: 'body', shared: false, denseModes: { count: 30 } },
};
const phrase = [note(0, 0.08, 50, 110), wheel(0.03, 0.7), note(0.1, 0.04, 50, 60), controller(0.12, 64, 60)];

function expectBalanced({ rows, error, faults }: ReturnType<typeof energyBalance>) {
  expect(faults).toBe(0);
  expect(error, 'stored + lost - supplied, over supplied').toBeLessThan(1e-10);
  for (const { part, storedJoules, lostJoules } of rows) {
    expect(storedJoules, `joules stored in ${part}`).toBeGreaterThanOrEqual(0);
    expect(lostJoules, `joules lost in ${part}`).toBeGreaterThanOrEqual(0);
  }
}

describe('energy balances to 1e-10', () => {
  for (const [resonatorName, it] of Object.entries(resonators)) {
    test.each(Object.entries(exciters))(`a %s on ${resonatorName}`, (_, exciter) => {
      const damper = { type: 'damper', on: 'it' };
      const balance = energyBalance(
        presetOf({ it, exciter, damper, out }, { voices: { count: 1 } }),
        phrase,
        0.2,
      );
      expectBalanced(balance);
      expect(balance.rows.find(({ part }) => part === 'it')?.lostJoules).toBeGreaterThan(1e-9);
    });
  }

  test('three exciters solved together on one string', () => {
    expectBalanced(
      energyBalance(presetOf({ it: string, ...exciters, out }, { voices: { count: 1 } }), phrase, 0.2),
    );
  });

  test.each(['nylon-guitar', 'cello'])('%s with its body and room, at 44.1 kHz', (name) => {
    const preset = factoryPreset(name);
    preset.voices.count = 1;
    const balance = energyBalance(preset, phrase, 0.15, { dry: false, sampleRateHertz: 44100 });
    expectBalanced(balance);
    // These are driven one way, so each must balance alone, however small beside the others.
    for (const row of balance.rows.filter(({ part }) => part === 'body' || part === 'room')) {
      const error = (row.storedJoules + row.lostJoules) / row.suppliedJoules - 1;
      expect(Math.abs(error), `balance of ${row.part}`).toBeLessThan(1e-10);
    }
    expect(balance.rows.map(({ part }) => part)).toEqual(expect.arrayContaining(['string', 'body', 'room']));
  });
});
