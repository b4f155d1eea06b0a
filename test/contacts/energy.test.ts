import { describe, expect, test } from 'vitest';
import { controller, energyBalance, factoryPreset, note, presetOf, wheel } from '../support/playing.js';

const string = { type: 'string', maxPartials: 24, stretchNewtons: 40000 };
const resonators = {
  string,
  gridString: { type: 'gridString', maxPoints: 40 },
  membrane: { type: 'membrane', maxModes: 24 },
  cantilever: { type: 'bar', ends: 'cantilever', thicknessMetres: 0.001 },
  mass: { type: 'mass', resonanceHertz: 200 },
};
const hammer = { type: 'hammer', on: 'it', metresPerSecond: 3, position: 0.4, lossSecondsPerMetre: 0.3 };
const barrier = { type: 'barrier', on: 'it', points: 4, gapMetres: 5e-5, exponent: 1.3, contactNewtons: 1e4 };
const phrase = [note(0, 0.02, 50, 110), wheel(0.015, 0.7), controller(0.02, 1, 90), note(0.03, 0.02, 50, 60)];

function expectBalanced(parts: object, lossy: string[], controls = {}) {
  const preset = presetOf(
    { ...parts, out: { type: 'pickup', from: 'it' } },
    { voices: { count: 1 }, controls },
  );
  const { rows, error, faults } = energyBalance(preset, phrase, 0.05);
  expect(faults).toBe(0);
  expect(error, 'stored + lost - supplied, over supplied').toBeLessThan(1e-10);
  for (const name of lossy) {
    expect(rows.find(({ part }) => part === name)?.lostJoules, `joules lost in ${name}`).toBeGreaterThan(
      1e-9,
    );
  }
}

describe('energy balances to 1e-10', () => {
  test.each(Object.entries(resonators))('a rigid barrier under a %s', (_, it) => {
    expectBalanced({ it, hammer, barrier }, ['hammer', 'barrier']);
  });

  test('wires pressed against a membrane, while a controller lifts them', () => {
    const wires = { ...barrier, against: 'wire', gapMetres: 0, preloadNewtons: 0.5 };
    const controls = { modWheel: { 'wires.gapMetres': { plus: [0, 1e-4] } } };
    expectBalanced({ it: resonators.membrane, wire: string, hammer, wires }, ['wires', 'wire'], controls);
  });

  test.each([1, 1.3, 3])('a connection with exponent %f between two strings', (exponent) => {
    const link = { type: 'connection', on: 'it', against: 'other', exponent, lossSecondsPerMetre: 1 };
    expectBalanced({ it: string, other: { ...string, detuneCents: 300 }, hammer, link }, ['link', 'other']);
  });

  test.each(['tanpura', 'slap-bass', 'tromba-marina', 'snare-drum'])('%s', (name) => {
    const preset = factoryPreset(name);
    preset.voices.count = 1;
    const { error, faults } = energyBalance(preset, [note(0, 1, 50, 127)], 0.025);
    expect(faults).toBe(0);
    expect(error).toBeLessThan(1e-10);
  });
});
