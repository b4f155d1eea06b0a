// An ideal string on a flat barrier half way across its swing (Chatziioannou and van Walstijn 2015, Fig. 7).
import { ContactPotential } from './contact-potential.js';
import { type Beam, HamiltonianBeam } from './hamiltonian-beam.js';
import { ReleasedParts } from './released-parts.js';

const LENGTH_METRES = 0.7;
const PEAK_METRES = 0.002;
const INTERVALS = 100;

export const IMPEDED_STRING: Beam = {
  lengthMetres: LENGTH_METRES,
  intervals: INTERVALS,
  kilogramsPerMetre: 0.001,
  tensionNewtons: 100,
  rigidity: 0,
  airLossPerSecond: 0,
  innerLossSeconds: 0,
  ends: 'supported',
  barrier: {
    atMetres: Array.from({ length: INTERVALS - 1 }, (_, node) => ((node + 1) * LENGTH_METRES) / INTERVALS),
    spacingMetres: LENGTH_METRES / INTERVALS,
    height: () => -PEAK_METRES / 2,
  },
  potential: new ContactPotential(1e7, 1),
  startShape: (metres) => PEAK_METRES * Math.sin((Math.PI * metres) / LENGTH_METRES),
};

const FREE_PERIOD_SECONDS =
  2 * LENGTH_METRES * Math.sqrt(IMPEDED_STRING.kilogramsPerMetre / IMPEDED_STRING.tensionNewtons);

export interface MiddleMotion {
  rateHertz: number;
  middleMetres: Float64Array;
}

/** For two free periods. */
export function newtonImpeded(beam: Beam, rateHertz: number): MiddleMotion & { joules: Float64Array } {
  const string = new HamiltonianBeam(beam, rateHertz);
  const [middleMetres, joules] = [0, 1].map(() => new Float64Array(2 * FREE_PERIOD_SECONDS * rateHertz));
  for (let frame = 0; frame < joules.length; frame++) {
    middleMetres[frame] = string.metres[INTERVALS / 2 - 1];
    joules[frame] = string.joules();
    string.step();
  }
  return { rateHertz, middleMetres, joules };
}

export function liveImpeded(rateHertz: number): MiddleMotion {
  const { kilogramsPerMetre, tensionNewtons, potential } = IMPEDED_STRING;
  const points = 32;
  // The string reaches the barrier only over its middle two thirds.
  const span = 0.7;
  const parts = new ReleasedParts(
    {
      string: {
        type: 'string',
        polarisations: 1,
        lengthMetres: LENGTH_METRES,
        kilogramsPerMetre,
        tensionNewtons,
        inharmonicity: 0,
        decaySeconds: 120,
        trebleDecaySeconds: 120,
      },
      board: {
        type: 'barrier',
        on: 'string',
        side: 'above',
        points,
        position: 0.5 - span / 2,
        endPosition: 0.5 + span / 2,
        gapMetres: PEAK_METRES / 2,
        contactNewtons: potential.stiffness * span * LENGTH_METRES * 1e-3,
        lossSecondsPerMetre: 0,
      },
    },
    rateHertz,
  );
  const modes = parts.modes('string');
  modes[0] = PEAK_METRES;
  const middleMetres = Float64Array.from({ length: 2 * FREE_PERIOD_SECONDS * rateHertz }, () => {
    const middle = modes.reduce((sum, metres, mode) => sum + metres * Math.cos((mode * Math.PI) / 2), 0);
    parts.step();
    return middle;
  });
  return { rateHertz, middleMetres };
}

/**
 * The first return to the starting shape, in free periods. The string bounces twice on the way. Its peaks
 * carry ripples, so the period is timed between falls through half of their height.
 */
export function firstPeriodRatio({ rateHertz, middleMetres }: MiddleMotion): number {
  const crossings: number[] = [];
  for (let frame = 1; frame < middleMetres.length; frame++) {
    const [before, after] = [frame - 1, frame].map((at) => middleMetres[at] - PEAK_METRES / 2);
    if (before > 0 && after <= 0) crossings.push(frame + after / (before - after));
  }
  return (crossings[2] - crossings[0]) / rateHertz / FREE_PERIOD_SECONDS;
}
