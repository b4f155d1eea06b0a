import { expect, test } from 'vitest';
import { centsBetween } from '../support/analysis.js';
import { factoryPreset } from '../support/playing.js';
import { bowed, fastestPartial, thresholdAt } from './live.js';

const string = { type: 'string', polarisations: 1, maxPartials: 12, decaySeconds: 1 };
const fixedCurve = bowed(string, { stribeckTracking: 0 });

test.each([
  ['cello', factoryPreset('cello'), 69, 0.1],
  ['violin', factoryPreset('violin'), 76, 0.5],
  ['bowed-plate', factoryPreset('bowed-plate'), 79, 0.2],
  ['tromba-marina', factoryPreset('tromba-marina'), 72, 0.3],
  ['a fixed friction curve, slowly', fixedCurve, 57, 0.05],
  ['a fixed friction curve, fast', fixedCurve, 57, 0.4],
  [
    'a ribbon on a twisting string',
    bowed({ ...string, torsionPartials: 3 }, { points: 3, widthMetres: 0.05 }),
    57,
    0.2,
  ],
  ['soft bristles', bowed({ ...string, decaySeconds: 0.2 }, { bristleStiffness: 1000 }), 57, 0.2],
  [
    'a string on a spring',
    bowed(
      string,
      {},
      { peg: { type: 'connection', on: 'resonator', position: 0.3, springNewtons: 2, damping: 0.01 } },
    ),
    57,
    0.2,
  ],
  ['a grid', bowed({ type: 'gridString', decaySeconds: 1 }), 81, 0.2],
  [
    'a grid surface',
    bowed({ type: 'gridSurface', decaySeconds: 1, maxPoints: 8 }, { position: 0.3, across: 0.4 }),
    81,
    0.2,
  ],
  ['a bar', bowed({ type: 'bar' }, { position: 0.05 }), 69, 0.2],
])('the live bow starts within 5% of the threshold, at its pitch: %s', (_, preset, key, speed) => {
  const { newtons, hertz } = thresholdAt(preset, key, speed);
  const [below, above] = [0.95, 1.05].map((share) => fastestPartial(preset, key, speed, share * newtons));
  expect(below.decibelsPerSecond, 'dB/s below the threshold').toBeLessThan(0);
  expect(above.decibelsPerSecond, 'dB/s above it').toBeGreaterThan(0);
  expect(Math.abs(centsBetween(above.hertz, hertz)), 'cents from the predicted pitch').toBeLessThan(1);
});
