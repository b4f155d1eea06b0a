import { SOUND_METRES_PER_SECOND } from '../../engine/resonators/room-modes.js';
import { cornersOf, type Mesh } from '../elements/mesh.js';
import type { Mode } from '../elements/modes.js';
import { deflectionProbe } from '../elements/plate.js';
import { between, signedArea } from '../elements/polygon.js';

/**
 * Rayleigh's integral for a plate in a rigid baffle: each mode's pressure at an ear, over the air's
 * density and the mode's acceleration. The engine weighs a mode with a real number, so the phase,
 * against that of the board's nearest point, is rounded to a sign.
 */
export function radiationTo(mesh: Mesh, modes: Mode[], [x, y, height]: number[]): number[] {
  const patches = mesh.triangles.map((_, triangle) => {
    const [a, b, c] = cornersOf(mesh, triangle);
    const centre = between(a, between(b, c, 1 / 2), 2 / 3);
    const metres = Math.hypot(centre[0] - x, centre[1] - y, height);
    const probe = deflectionProbe(mesh, triangle, [1 / 3, 1 / 3, 1 / 3]);
    return { metres, weight: signedArea(a, b, c) / (2 * Math.PI * metres), probe };
  });
  const nearest = patches.reduce((least, { metres }) => Math.min(least, metres), Infinity);
  return modes.map(({ hertz, shape }) => {
    const wavenumber = (2 * Math.PI * hertz) / SOUND_METRES_PER_SECOND;
    let real = 0;
    let imaginary = 0;
    for (const { metres, weight, probe } of patches) {
      const strength = weight * probe(shape);
      real += strength * Math.cos(wavenumber * (metres - nearest));
      imaginary -= strength * Math.sin(wavenumber * (metres - nearest));
    }
    return Math.sign(real) * Math.hypot(real, imaginary);
  });
}
