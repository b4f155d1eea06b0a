// A first voicing for a drumhead that has just been baked.
import type { StoredHead } from '../../engine/families/surfaces-head-schema.js';
import { pointsAlong } from '../../engine/resonators/membrane-baked.js';
import { unpackRows } from '../../engine/resonators/stored.js';
import type { Starter } from './baker.js';
import { liveliest } from './liveliest.js';

export function membraneStarter({ grids, cells: [columns, lines], diameterMetres }: StoredHead): Starter {
  const [clearances, ...shapes] = unpackRows(grids);
  const best = liveliest(shapes.map((shape) => shape.map((value, at) => (clearances[at] > 0 ? value : 0))));
  const stride = pointsAlong(columns);
  const position = Number((((best % stride) - 1) / columns).toFixed(3));
  const across = Number(((Math.floor(best / stride) - 1) / lines).toFixed(3));
  return {
    range: [36, 60],
    voiceCount: 12,
    part: { decaySeconds: 1.5, trebleDecaySeconds: 0.3, pickupPosition: position, pickupAcross: across },
    hammer: {
      position,
      across,
      widthMetres: Number(Math.min(diameterMetres / 30, 0.1).toPrecision(2)),
      kilograms: 0.02,
      metresPerSecond: 4,
    },
  };
}
