// Guettler (2002): how soon the note speaks when bowed from rest with a steady force and acceleration.
import { LONGEST_TRANSIENT_PERIODS } from '../reference/guettler.js';
import type { BowRig } from './bow-rig.js';
import type { Plan } from './plan.js';
import { classify, PROVING_PERIODS } from './regime.js';

/** Each axis reaches this many times the preset's own value. */
const REACH = 3;
/** With time for the first slip. */
const STROKE_PERIODS = 6 + LONGEST_TRANSIENT_PERIODS + PROVING_PERIODS;
/** The bow's speed at which `stribeckMetresPerSecond` holds as written. */
const STRIBECK_BOW_METRES_PER_SECOND = 0.2;

function evenSteps(last: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => (last * (index + 1)) / count);
}

export function guettler(rig: BowRig, columns: number, rows: number): Plan {
  const { usual, hertz } = rig;
  const attack = { ...usual, metresPerSecond: usual.metresPerSecond * (1 - usual.swell) };
  const presetPoint = {
    // A preset's bow sets off already moving. This is the steady acceleration that is up to speed as soon.
    x: (attack.metresPerSecond * hertz) / usual.attackPeriods,
    y: Math.max(usual.pressure, usual.attackPressure) * rig.newtonsPerPressure(attack),
  };
  const x = evenSteps(REACH * presetPoint.x, columns);
  const y = evenSteps(REACH * presetPoint.y, rows);
  // The rosin stays as it is in the preset's attack, however fast the bow ends up.
  const rosin = (attack.metresPerSecond / STRIBECK_BOW_METRES_PER_SECOND) ** usual.stribeckTracking;
  const stroke = {
    ...usual,
    stribeckMetresPerSecond: usual.stribeckMetresPerSecond * rosin,
    stribeckTracking: 0,
    startSpeed: 0,
    swell: 0,
    attackPressure: 0,
    attackPeriods: STROKE_PERIODS,
  };
  const seconds = STROKE_PERIODS / hertz;
  return {
    axes: { xLabel: 'Bow acceleration (m/s²)', yLabel: 'Bow force (N)', scale: 'linear', x, y, presetPoint },
    bowColumn(acceleration, report) {
      const moving = { ...stroke, metresPerSecond: acceleration * seconds };
      for (const [row, newtons] of y.entries()) {
        rig.begin({ ...moving, pressure: newtons / rig.newtonsPerPressure(moving) });
        const speedAt = (at: number): number => acceleration * Math.min(at, seconds);
        report(row, classify(rig.draw(seconds), hertz, speedAt));
      }
    },
  };
}
