// The resonances on a forced curve: where its amplitude peaks, and where an overtone meets a mode.
import { findMinimum } from '../algebra/brent.js';
import type { Path } from '../continuation/follow.js';
import type { Balance } from './balance.js';
import type { Viewpoint } from './free-start.js';
import { type Partner, partnersOf, peakOf } from './measures.js';
import { pointAt, type Spot, solutionAt } from './tracing.js';

type Peak = Spot & { partner?: Partner };

/** Looks in each step. A series step is shorter than the resonance that it nears, so these miss none. */
const LOOKS = 6;
/** An overtone resonates between these multiples of a mode's linear pitch, which large motion shifts. */
const TUNING = [0.8, 1.6];
/** Of the kinetic energy. */
const LEAST_SHARE = 1e-6;
/** In steps, from a superharmonic. */
const FLANKS = [-0.9, -0.3, 0.3, 0.9];
/** Peaks closer than this share of their frequency are one resonance. */
const SAME_PITCH = 0.02;

/** The positions at which a quantity is greatest, from its values at even looks along the path. */
function crests(path: Path, values: number[], quantity: (point: Float64Array) => number): number[] {
  return values.flatMap((value, look) => {
    if (!(value > values[look - 1] && value >= values[look + 1])) return [];
    const [from, to] = [(look - 1) / LOOKS, (look + 1) / LOOKS];
    return [findMinimum((position) => -quantity(pointAt(path, position)), from, to, 1e-6)];
  });
}

/** Adds them to the spots, in order. */
export function withPeaks(balance: Balance, { modes, probe }: Viewpoint, path: Path, spots: Spot[]): Peak[] {
  if (path.steps.length === 0) return spots;
  const { basis, size } = balance;
  const looks = Array.from({ length: LOOKS * path.steps.length + 1 }, (_, look) =>
    pointAt(path, look / LOOKS),
  );
  const find = (quantity: (point: Float64Array) => number): Spot[] =>
    crests(path, looks.map(quantity), quantity).map((position) => ({
      position,
      point: solutionAt(balance, path, position),
      mark: 'peak',
    }));
  const near = (a: Spot, b: Spot): boolean =>
    Math.abs(a.point[size] / b.point[size] - 1) < SAME_PITCH && Math.abs(a.position - b.position) < 8;
  const strength =
    (harmonic: number) =>
    (point: Float64Array): number => {
      const reading = basis.read(point, probe);
      return Math.hypot(reading[basis.indexOf(harmonic)], reading[basis.indexOf(harmonic, true)] ?? 0);
    };
  /** Whether the load works on the motion more than it holds it, as it does at the fundamental's resonance. */
  const inQuadrature = ({ point }: Spot): boolean => {
    const reading = basis.read(point, balance.settings.load as Float64Array);
    return Math.abs(reading[basis.indexOf(1, true)] ?? 0) > Math.abs(reading[basis.indexOf(1)]);
  };
  const overtones = basis.harmonics
    .filter((harmonic) => harmonic > 1)
    .flatMap((harmonic) =>
      find(strength(harmonic)).flatMap((spot): Peak[] => {
        const partner = partnersOf(balance, modes, spot.point).find(
          (one) => one.harmonic === harmonic,
        ) as Partner;
        const tuning = (harmonic * spot.point[size]) / modes[partner.mode - 1].radiansPerSecond;
        const resonates = tuning > TUNING[0] && tuning < TUNING[1] && partner.share > LEAST_SHARE;
        return resonates && !inQuadrature(spot) ? [{ ...spot, mark: 'superharmonic', partner }] : [];
      }),
    );
  const shareOf = ({ partner }: Peak): number => partner?.share ?? 0;
  const superharmonics = overtones.filter(
    (one) => !overtones.some((other) => near(one, other) && shareOf(other) > shareOf(one)),
  );
  const peaks = find((point) => peakOf(basis, basis.read(point, probe))).filter(
    (one) => !superharmonics.some((other) => near(one, other)),
  );
  // They can be too low for the spacing of the other spots to show their shape.
  const flanks = superharmonics
    .flatMap(({ position }) => FLANKS.map((offset) => position + offset))
    .filter((position) => position > 0 && position < path.steps.length)
    .map((position): Spot => ({ position, point: solutionAt(balance, path, position), mark: '' }));
  return [...spots, ...peaks, ...superharmonics, ...flanks].sort((a, b) => a.position - b.position);
}
