// Schelleng (1973): the forces that keep up Helmholtz motion at each position, with the speed held.
import { geometricSteps } from '../fit/numbers.js';
import type { BowRig } from './bow-rig.js';
import type { Plan } from './plan.js';
import { classify } from './regime.js';

const POSITIONS = [0.03, 0.22];
/** The span of force, as shares of the most that theory allows at a position of 0.1. */
const FORCES = [0.015, 15];
const START_PERIODS = 30;
const RAMP_STEPS = 4;
/** A note that has too little force takes this long to show it. */
const HOLD_PERIODS = 24;
const HOLD_SECONDS = 0.25;
/** A string that only rings on under too light a bow also flies back once a period, but sticks far less than it should. */
const LEAST_STICKING = 0.6;

export function schelleng(rig: BowRig, columns: number, rows: number): Plan {
  const usual = { ...rig.usual, swell: 0 };
  const presetPoint = { x: usual.position, y: usual.pressure * rig.newtonsPerPressure(usual) };
  const unit = rig.newtonsPerPressure({ ...usual, position: 0.1 });
  const x = geometricSteps(
    Math.min(POSITIONS[0], presetPoint.x),
    Math.max(POSITIONS[1], presetPoint.x),
    columns,
  );
  const y = geometricSteps(
    Math.min(FORCES[0] * unit, presetPoint.y),
    Math.max(FORCES[1] * unit, presetPoint.y),
    rows,
  );
  return {
    axes: {
      xLabel: 'Distance from the bridge (share of the length)',
      yLabel: 'Bow force (N)',
      scale: 'logarithmic',
      x,
      y,
      presetPoint,
    },
    // The diagram is about keeping a note and not starting one. So each stroke starts as the preset's
    // does, and the force is then led away from there, once downwards and once upwards.
    bowColumn(position, report) {
      const stroke = { ...usual, position };
      const pressures = y.map((newtons) => newtons / rig.newtonsPerPressure(stroke));
      const lighter = [...y.keys()].filter((row) => pressures[row] < usual.pressure).reverse();
      const heavier = [...y.keys()].filter((row) => pressures[row] >= usual.pressure);
      for (const sweep of [lighter, heavier].filter(({ length }) => length > 0)) {
        rig.begin(stroke);
        rig.draw(Math.max(START_PERIODS, 2 * usual.attackPeriods) / rig.hertz);
        let pressure = usual.pressure;
        for (const row of sweep) {
          for (pressure of geometricSteps(pressure, pressures[row], RAMP_STEPS + 1).slice(1)) {
            rig.change({ ...stroke, pressure, attackPressure: 0 });
            rig.draw(1 / rig.hertz);
          }
          const slip = rig.draw(Math.max(HOLD_PERIODS / rig.hertz, HOLD_SECONDS));
          const { regime } = classify(
            slip,
            rig.hertz,
            () => usual.metresPerSecond,
            LEAST_STICKING * (1 - position),
          );
          report(row, { regime });
        }
      }
    },
  };
}
