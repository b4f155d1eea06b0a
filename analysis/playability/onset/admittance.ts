// How the bowed point gives way, at frequencies close enough to show every resonance.
import { dot, joined } from '../../algebra/vectors.js';
import type { Bowing } from '../bow-rig.js';
import { CoupledModes, times } from './coupled-modes.js';
import type { Network } from './network.js';

/** In rad/s, and in m/s for a newton. */
export interface AdmittanceSample {
  radians: number;
  conductance: number;
  susceptance: number;
}

/** Each step covers this share of the way to the nearest pole or zero. */
const STRIDE = 0.3;
const LEAST_STEP_SHARE = 1e-9;
/** In rad/s. */
const LOWEST = 1;

/** The mean over the strips, with the hair in series. For one strip it is exact. */
function admittanceAt({ modes, strips, links }: Network, bowing: Bowing, radians: number): AdmittanceSample {
  const coupled = new CoupledModes(modes, radians);
  const open = new Float64Array(strips);
  const stiffnesses = {
    real: joined(
      open,
      links.map((link) => link.newtonsPerMetre),
    ),
    imaginary: joined(
      open,
      links.map((link) => link.kilogramsPerSecond * radians),
    ),
  };
  const closed = links.length > 0 ? coupled.closedBy(stiffnesses) : undefined;
  const spring = bowing.hairStiffness - bowing.hairKilograms * radians ** 2;
  const drag = bowing.hairDamping * radians;
  let [real, imaginary] = [spring / (spring ** 2 + drag ** 2), -drag / (spring ** 2 + drag ** 2)];
  for (let strip = 0; strip < strips; strip++) {
    const row = coupled.rows[strip];
    real += row.real[strip] / strips;
    imaginary += row.imaginary[strip] / strips;
    if (!closed) continue;
    const forces = closed.solve(times(stiffnesses, row));
    real -= (dot(row.real, forces.real) - dot(row.imaginary, forces.imaginary)) / strips;
    imaginary -= (dot(row.real, forces.imaginary) + dot(row.imaginary, forces.real)) / strips;
  }
  return { radians, conductance: -radians * imaginary, susceptance: radians * real };
}

/** Ends early once `goOn`, which is told the share that is done, returns false. */
export function sweepAdmittance(
  network: Network,
  bowing: Bowing,
  goOn: (share: number) => boolean,
): AdmittanceSample[] {
  const centres = network.modes.map((mode) => Math.sqrt(mode.newtonsPerMetre / mode.kilograms));
  const widths = network.modes.map((mode) => mode.kilogramsPerSecond / (2 * mode.kilograms));
  // No link can raise a mode by more than all the stiffness that it adds.
  const added = network.modes.reduce(
    (sum, { shapes, kilograms }) =>
      sum +
      network.links.reduce(
        (own, link, at) => own + link.newtonsPerMetre * shapes[network.strips + at] ** 2,
        0,
      ) /
        kilograms,
    0,
  );
  const highest = 2 * Math.sqrt(centres.reduce((most, centre) => Math.max(most, centre)) ** 2 + added);
  const samples = [admittanceAt(network, bowing, LOWEST)];
  for (let reach = LOWEST, radians = LOWEST; radians < highest; ) {
    let square = reach * reach;
    let passed = 0;
    for (let mode = 0; mode < centres.length; mode++) {
      square = Math.min(square, (centres[mode] - radians) ** 2 + widths[mode] ** 2);
      if (centres[mode] < radians) passed++;
    }
    if (!goOn(passed / centres.length)) break;
    const step = Math.max(STRIDE * Math.sqrt(square), LEAST_STEP_SHARE * radians);
    radians += step;
    const [last, next] = [samples[samples.length - 1], admittanceAt(network, bowing, radians)];
    const change = Math.hypot(next.conductance - last.conductance, next.susceptance - last.susceptance);
    // Links move the poles from where the modes have them, and the slope tells when one is near.
    const ahead = (step * Math.hypot(next.conductance, next.susceptance)) / change;
    reach = Math.min(ahead || Infinity, (2 * step) / STRIDE, radians);
    samples.push(next);
  }
  return samples;
}
