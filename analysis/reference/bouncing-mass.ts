// The mass and barrier of Ducceschi, Bilbao, Willemsen and Serafin (2021), §II, by each scheme in turn.
import { massOnSpring } from './colliding-bodies.js';
import { IterativeScheme, NonIterativeScheme } from './collision-schemes.js';
import type { ContactPotential } from './contact-potential.js';
import { bounceMass } from './hamiltonian-mass.js';
import { ReleasedParts } from './released-parts.js';

export const MASS_SCHEMES = ['IT-1', 'IT-2', 'N-IT', 'live'] as const;
export type MassScheme = (typeof MASS_SCHEMES)[number];

/** The barrier fills all above zero. */
export interface Throw {
  kilograms: number;
  springNewtonsPerMetre: number;
  potential: ContactPotential;
  startMetres: number;
  startMetresPerSecond: number;
}

interface Flight {
  metres: Float64Array;
  joules: Float64Array;
}

export function throwMass(scheme: MassScheme, mass: Throw, rateHertz: number, frames: number): Flight {
  const { kilograms, springNewtonsPerMetre: spring, potential, startMetres, startMetresPerSecond } = mass;
  if (scheme === 'IT-1') {
    const mirrored = { startMetres: -startMetres, startMetresPerSecond: -startMetresPerSecond };
    const { metres, joules } = bounceMass(
      { ...mass, ...mirrored, gravity: 0, barrierMetres: 0 },
      rateHertz,
      frames,
    );
    return { metres: metres.map((height) => -height), joules };
  }
  const lastStep = (startMetresPerSecond + (spring * startMetres) / (2 * kilograms * rateHertz)) / rateHertz;
  const stepper =
    scheme === 'live'
      ? liveMass(mass, lastStep, rateHertz)
      : new (scheme === 'IT-2' ? IterativeScheme : NonIterativeScheme)({
          body: massOnSpring(kilograms, spring),
          points: [{ restMetres: 0, shape: Float64Array.of(1) }],
          potential,
          rateHertz,
          start: [Float64Array.of(startMetres - lastStep), Float64Array.of(startMetres)],
        });
  const [metres, joules] = [0, 1].map(() => new Float64Array(frames));
  for (let frame = 0; frame < frames; frame++) {
    metres[frame] = stepper.metres[0];
    joules[frame] = stepper.joules();
    stepper.step();
  }
  return { metres, joules };
}

/** The engine's mass always has some spring and some loss; here it has the least. */
function liveMass(
  { kilograms, springNewtonsPerMetre, potential, startMetres }: Throw,
  lastStep: number,
  rateHertz: number,
): { metres: Float64Array; step(): void; joules(): number } {
  const resonanceHertz = Math.max(Math.sqrt(springNewtonsPerMetre / kilograms) / (2 * Math.PI), 0.1);
  const parts = new ReleasedParts(
    {
      mass: { type: 'mass', kilograms, resonanceHertz, decaySeconds: 120 },
      barrier: {
        type: 'barrier',
        on: 'mass',
        points: 1,
        gapMetres: 0,
        contactNewtons: potential.force(1e-3),
        exponent: potential.exponent,
        lossSecondsPerMetre: 0,
      },
    },
    rateHertz,
  );
  parts.modes('mass')[0] = startMetres;
  parts.increments('mass')[0] = lastStep;
  return { metres: parts.modes('mass'), step: () => parts.step(), joules: () => parts.storedJoules() };
}
