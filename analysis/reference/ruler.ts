// The plastic ruler on a table of Chatziioannou and van Walstijn (2015), Fig. 9, by their scheme and the engine's.
import { NEPERS_PER_DECAY } from '../../engine/context.js';
import { ContactPotential } from './contact-potential.js';
import { type Beam, HamiltonianBeam } from './hamiltonian-beam.js';
import { ReleasedParts } from './released-parts.js';

const LENGTH_METRES = 0.2;
const TIP_METRES = 0.01;
/** βL of a cantilever's first mode. */
const WAVENUMBER = 1.8751040687;

/** With 1 at the tip. */
function firstMode(share: number): number {
  const ratio =
    (Math.cosh(WAVENUMBER) + Math.cos(WAVENUMBER)) / (Math.sinh(WAVENUMBER) + Math.sin(WAVENUMBER));
  const phase = WAVENUMBER * share;
  return (Math.cosh(phase) - Math.cos(phase) - ratio * (Math.sinh(phase) - Math.sin(phase))) / 2;
}

/** The table reaches to the middle. The paper gives no start, so it is lifted in the shape of its first mode. */
function ruler(intervals: number): Beam {
  const spacingMetres = LENGTH_METRES / intervals;
  return {
    lengthMetres: LENGTH_METRES,
    intervals,
    kilogramsPerMetre: 0.03,
    tensionNewtons: 0,
    rigidity: 0.03375,
    airLossPerSecond: 10,
    innerLossSeconds: 1e-6,
    ends: 'cantilever',
    barrier: {
      atMetres: Array.from({ length: intervals / 2 }, (_, node) => (node + 1) * spacingMetres),
      spacingMetres,
      height: () => 0,
    },
    potential: new ContactPotential(5e6, 1),
    startShape: (metres) => TIP_METRES * firstMode(metres / LENGTH_METRES),
  };
}

export interface RulerMotion {
  rateHertz: number;
  tipMetres: Float64Array;
}

export function newtonRuler(seconds: number, intervals = 92): RulerMotion & { joules: Float64Array } {
  const rateHertz = 176400;
  const beam = new HamiltonianBeam(ruler(intervals), rateHertz);
  const [tipMetres, joules] = [0, 1].map(() => new Float64Array(Math.round(seconds * rateHertz)));
  for (let frame = 0; frame < tipMetres.length; frame++) {
    tipMetres[frame] = beam.metres[intervals - 1];
    joules[frame] = beam.joules();
    beam.step();
  }
  return { rateHertz, tipMetres, joules };
}

export function liveRuler(seconds: number, rateHertz: number): RulerMotion {
  const { kilogramsPerMetre, rigidity, airLossPerSecond, innerLossSeconds, potential } = ruler(2);
  const points = 24;
  const parts = new ReleasedParts(
    {
      bar: {
        type: 'bar',
        ends: 'cantilever',
        pitchHertz:
          ((WAVENUMBER / LENGTH_METRES) ** 2 * Math.sqrt(rigidity / kilogramsPerMetre)) / (2 * Math.PI),
        lengthMetres: LENGTH_METRES,
        widthMetres: 0.03,
        thicknessMetres: 0.001,
        kilogramsPerCubicMetre: kilogramsPerMetre / (0.03 * 0.001),
        decaySeconds: (2 * NEPERS_PER_DECAY) / airLossPerSecond,
        trebleDecaySeconds: (2 * NEPERS_PER_DECAY) / (innerLossSeconds * (2 * Math.PI * 3000) ** 2),
        lossExponent: 2,
      },
      table: {
        type: 'barrier',
        on: 'bar',
        side: 'above',
        points,
        position: 0.25 / points,
        endPosition: 0.5 - 0.25 / points,
        gapMetres: 0,
        contactNewtons: potential.stiffness * (LENGTH_METRES / 2) * 1e-3,
        lossSecondsPerMetre: 0,
      },
    },
    rateHertz,
  );
  // Each mode's shape is ±√2 at the tip.
  const modes = parts.modes('bar');
  modes[0] = TIP_METRES / Math.SQRT2;
  const tipMetres = Float64Array.from({ length: Math.round(seconds * rateHertz) }, () => {
    const tip = modes.reduce((sum, metres, mode) => sum + (mode % 2 ? -metres : metres), 0);
    parts.step();
    return Math.SQRT2 * tip;
  });
  return { rateHertz, tipMetres };
}

export function lowestTip({ rateHertz, tipMetres }: RulerMotion): { seconds: number; metres: number } {
  const firstDip = tipMetres.subarray(0, Math.round(0.04 * rateHertz));
  const metres = firstDip.reduce((a, b) => Math.min(a, b));
  return { seconds: firstDip.indexOf(metres) / rateHertz, metres };
}
