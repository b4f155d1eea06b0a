import { describe, expect, test } from 'vitest';
import { throwMass } from '../../analysis/reference/bouncing-mass.js';
import { ContactPotential } from '../../analysis/reference/contact-potential.js';
import { ReleasedParts } from '../../analysis/reference/released-parts.js';
import { liveRuler, lowestTip, newtonRuler } from '../../analysis/reference/ruler.js';
import { relativeGap } from '../../analysis/reference/series-measures.js';
import {
  formantHertz,
  harmonicPowers,
  liveTanpura,
  newtonTanpura,
} from '../../analysis/reference/tanpura.js';

const RATE = 48000;
const freeMass = { type: 'mass', kilograms: 0.01, resonanceHertz: 0.1, decaySeconds: 120 };
const wall = { type: 'barrier', on: 'mass', points: 1, gapMetres: 1e-4, lossSecondsPerMetre: 0 };

/** Throws the mass from its place of rest, and gives where it is in each sample. */
function thrown(parts: Record<string, object>, speed: number, seconds: number) {
  const live = new ReleasedParts({ mass: freeMass, ...parts }, RATE);
  live.increments('mass')[0] = speed / RATE;
  return Array.from({ length: seconds * RATE }, () => {
    live.step();
    return live.modes('mass')[0];
  });
}
const lastSpeed = (path: number[]) => (path[path.length - 1] - path[path.length - 2]) * RATE;

describe('the collision law', () => {
  test.each([1, 1.5, 2.3])('follows the Newton scheme with exponent %f', (exponent) => {
    const mass = {
      kilograms: 0.01,
      springNewtonsPerMetre: 4000,
      potential: new ContactPotential(1000 / 1e-3 ** exponent, exponent),
      startMetres: -0.01,
      startMetresPerSecond: 1.5,
    };
    const [live, newton] = (['live', 'IT-1'] as const).map((name) => throwMass(name, mass, RATE, 960).metres);
    expect(relativeGap(live, newton)).toBeLessThan(0.003);
  });

  test.each([1e2, 1e5, 1e9])('gives back all the speed at %f N for a millimetre', (contactNewtons) => {
    for (const speed of [0.31, 1, 2.7]) {
      const path = thrown({ wall: { ...wall, contactNewtons, exponent: 1.5 } }, speed, 0.01);
      expect(lastSpeed(path) / speed).toBeCloseTo(-1, 2);
    }
  });

  test.each([0.5, 2])('loses what Hunt and Crossley’s law does at %f m/s', (speed) => {
    const loss = 0.4;
    const path = thrown({ wall: { ...wall, exponent: 1.5, lossSecondsPerMetre: loss } }, speed, 0.01);
    // Whatever the stiffness, this is the same on arriving and on leaving.
    const invariant = (velocity: number) => loss * velocity - Math.log1p(loss * velocity);
    expect(lastSpeed(path)).toBeLessThan(0);
    expect(invariant(lastSpeed(path)) / invariant(speed)).toBeCloseTo(1, 1);
  });

  test('a barrier above is met only on the way up', () => {
    const above = { wall: { ...wall, side: 'above' } };
    expect(lastSpeed(thrown(above, 1, 0.005))).toBeCloseTo(1, 2);
    expect(lastSpeed(thrown(above, -1, 0.005))).toBeCloseTo(1, 2);
  });

  test('a preload is still at rest, and brings a thrown mass back as gravity would', () => {
    const pressed = { wall: { ...wall, gapMetres: 0, contactNewtons: 1e5, preloadNewtons: 2 } };
    expect(Math.max(...thrown(pressed, 0, 0.01).map(Math.abs))).toBeLessThan(1e-18);
    // v² m / 2F.
    expect(Math.min(...thrown(pressed, -1, 0.01)) / 0.0025).toBeCloseTo(-1, 2);
  });
});

describe('a connection', () => {
  test.each([1, 3])('with exponent %i swings as far each way as its energy allows', (exponent) => {
    const path = thrown({ spring: { type: 'connection', on: 'mass', springNewtons: 10, exponent } }, 2, 0.05);
    const stiffness = 10 / 1e-3 ** exponent;
    const reach = ((0.02 * (exponent + 1)) / stiffness) ** (1 / (exponent + 1));
    expect(Math.max(...path.slice(-1000)) / reach).toBeCloseTo(1, 2);
    expect(Math.min(...path.slice(-1000)) / reach).toBeCloseTo(-1, 2);
  });
});

describe('against the Newton schemes', () => {
  test('a cantilever beats on a table', () => {
    // Twice the paper's grid, whose ends lengthen the beam by an interval.
    const [newton, live] = [newtonRuler(0.03, 184), liveRuler(0.03, RATE)].map(lowestTip);
    expect(Math.abs(live.seconds / newton.seconds - 1)).toBeLessThan(0.02);
    expect(Math.abs(live.metres / newton.metres - 1)).toBeLessThan(0.05);
  });

  test('a tanpura’s bridge builds the same partials, at any sample rate', () => {
    const newton = newtonTanpura(0.085, true);
    const wanted = harmonicPowers(newton, 0.04).slice(0, 16);
    for (const rate of [44100, 48000, 192000]) {
      const live = liveTanpura(0.085, rate);
      const powers = harmonicPowers(live, 0.04);
      const gaps = wanted.map((power, index) => Math.abs(10 * Math.log10(powers[index] / power)));
      expect(gaps.reduce((a, b) => a + b) / gaps.length, `mean dB at ${rate} Hz`).toBeLessThan(2);
      expect(Math.abs(formantHertz(live, 0.04) / formantHertz(newton, 0.04) - 1)).toBeLessThan(0.1);
    }
  });
});
