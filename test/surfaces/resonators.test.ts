import { expect, test } from 'vitest';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { centsBetween, partialNear, peakOf, spectrumOf } from '../support/analysis.js';
import { energyBalance, note, play, presetOf } from '../support/playing.js';

const RINGING = { decaySeconds: 60, trebleDecaySeconds: 60 };
const TAP = { type: 'hammer', position: 0.29, across: 0.37, kilograms: 0.001, feltNewtons: 1e5 };

const played = (surface: object, exciter: object = TAP) =>
  presetOf({
    surface: { ...RINGING, ...surface },
    exciter: { on: 'surface', ...exciter },
    out: { type: 'pickup', from: 'surface', gainDecibels: -10 },
  });

const spectrumOfKey = (surface: object, exciter?: object, key = 57) =>
  spectrumOf(play(played(surface, exciter), [note(0, 1, key)], 0.7), 0.05, 0.7);

function expectModes(surface: object, frequencies: number[], exciter?: object) {
  const spectrum = spectrumOfKey(surface, exciter);
  for (const hertz of frequencies) {
    const partial = partialNear(spectrum, hertz, 20);
    expect(Math.abs(centsBetween(partial.hertz, hertz)), `cents from ${hertz} Hz`).toBeLessThan(0.5);
    expect(partial.decibels, `level at ${hertz} Hz`).toBeGreaterThan(-90);
  }
}

test('a steel plate rings at the frequencies of thin-plate theory', () => {
  const rigidity = (200e9 * 0.002 ** 3) / (12 * (1 - 0.3 ** 2));
  const hertz = ([m, n]: number[]) =>
    (Math.PI / 2) * Math.sqrt(rigidity / (7850 * 0.002)) * ((m / 0.3) ** 2 + (n / 0.18) ** 2);
  const steel = { lengthMetres: 0.3, aspect: 0.6, thicknessMetres: 0.002, youngsGigapascals: 200 };
  const modes = [1, 2, 3, 4].flatMap((m) => [1, 2].map((n) => [m, n]));
  expectModes({ type: 'plate', ...steel }, modes.map(hertz));
});

test('a membrane rings at the zeros of the Bessel functions', () => {
  const zeros = [2.404826, 3.831706, 5.135622, 5.520078, 6.380162, 7.015587, 7.588342, 8.417244];
  const head = { type: 'membrane', diameterMetres: 0.3, tensionNewtonsPerMetre: 3000, splitCents: 0 };
  expectModes(
    head,
    zeros.map((zero) => (zero * Math.sqrt(3000 / 0.26)) / (Math.PI * 0.3)),
  );
});

test.each([
  ['free', [4.730041, 7.853205, 10.995608, 14.137165]],
  ['cantilever', [1.875104, 4.694091, 7.854757, 10.995541]],
])('a %s bar rings at the frequencies of beam theory', (ends, roots) => {
  const hertz = (root: number) => ((root / 0.3) ** 2 * 0.015 * Math.sqrt(16e9 / (12 * 850))) / (2 * Math.PI);
  expectModes({ type: 'bar', ends, youngsGigapascals: 16 }, roots.map(hertz), { ...TAP, position: 0.97 });
});

test('surfaces follow the key, or keep a fixed pitch', () => {
  expectModes({ type: 'plate', aspect: 1 }, [220, 550, 880]);
  expectModes({ type: 'membrane', airLoading: 1, kettleStiffness: 1 }, [220]);
  expectModes({ type: 'membrane', tunedMode: 'principal', airLoading: 1, splitCents: 0 }, [220]);
  expectModes({ type: 'bar', overtoneRatios: [4, 10] }, [220, 880, 2200]);
  expectModes({ type: 'bar', pitchHertz: 300 }, [300]);
  expectModes({ type: 'stringSet', semitones: [0, 3], inharmonicity: 0 }, [220, 261.626, 440, 523.251]);
});

test.each([
  ['the middle of a plate', { type: 'plate', aspect: 1, pickupAcross: 0.3 }, 0.5, 550],
  ['the centre of a membrane', { type: 'membrane' }, 0.5, 350.53],
  ['the node of a free bar', { type: 'bar' }, 0.22416, 220],
  ['the node of a cantilever', { type: 'bar', ends: 'cantilever' }, 0.78344, 1378.7],
])('a blow at %s leaves out the mode that is still there', (_, surface, position, hertz) => {
  const level = (at: number) =>
    partialNear(spectrumOfKey(surface, { ...TAP, position: at, across: 0.5 }), hertz, 10).decibels;
  expect(level(position - 0.1) - level(position)).toBeGreaterThan(50);
});

test('a hard stroke raises a membrane’s pitch as Berger’s equation says', () => {
  const head = { type: 'membrane', maxModes: 1, trebleDecaySeconds: 120, decaySeconds: 120 };
  const blow = { ...TAP, position: 0.5, across: 0.5, kilograms: 0.005, metresPerSecond: 2 };
  const sound = (stretchNewtonsPerMetre: number) =>
    play(played({ ...head, stretchNewtonsPerMetre }, blow), [note(0, 1, 45)], 0.4);
  const [radius, zero, radians] = [0.18, 2.404826, 2 * Math.PI * 110];
  const joules = sound(0)
    .engine.energy()
    .filter(({ part }) => part === 'surface')[0].storedJoules;
  // To first order, so the head is a soft one. At the turning point the energy is tension times the added area.
  const tension = 0.26 * ((radians * radius) / zero) ** 2;
  const peakTensionRise = (1.2e5 * (joules / tension)) / (Math.PI * radius ** 2);
  const expected = centsBetween(1 + (3 / 8) * (peakTensionRise / tension), 1);
  const measured = centsBetween(partialNear(spectrumOf(sound(1.2e5), 0.05, 0.4), 110, 100).hertz, 110);
  expect(expected).toBeGreaterThan(10);
  expect(measured / expected).toBeCloseTo(1, 1);
});

const SURFACES = [
  { type: 'plate', maxModes: 24, spanModes: 60, thicknessMetres: 0.0003 },
  { type: 'membrane', maxModes: 24, stretchNewtonsPerMetre: 8e5, airLoading: 1.4, kettleStiffness: 2 },
  { type: 'bar', ends: 'cantilever', overtoneRatios: [5] },
  { type: 'stringSet', maxPartials: 8 },
];

test.each(SURFACES)('a $type balances its energy under every exciter', (surface) => {
  for (const type of ['pluck', 'hammer', 'bow']) {
    const { error, faults } = energyBalance(played(surface, { type }), [note(0, 0.02, 50)], 0.03);
    expect(error, type).toBeLessThan(1e-10);
    expect(faults).toBe(0);
  }
});

test.each(SURFACES)('a shared $type sounds in stereo, and alike on both kernels', (surface) => {
  const preset = presetOf({
    string: { type: 'string', maxPartials: 12 },
    finger: { type: 'pluck', on: 'string' },
    bridge: { type: 'pickup', from: 'string', to: 'surface' },
    surface: { ...surface, shared: true, pitchHertz: 110 },
    out: { type: 'pickup', from: 'surface', gainDecibels: -20 },
  });
  const native = play(preset, [note(0, 1, 57)], 0.1);
  const plain = play(preset, [note(0, 1, 57)], 0.1, { kernels: typeScriptKernels });
  const gap = (other: Float32Array) =>
    peakOf({ ...native, samples: native.samples.map((sample, at) => sample - other[at]) }) / peakOf(native);
  expect(gap(plain.samples)).toBeLessThan(1e-3);
  expect(gap(native.right)).toBeGreaterThan(0.05);
  expect(energyBalance(preset, [note(0, 1, 57)], 0.02).error).toBeLessThan(1e-10);
});
