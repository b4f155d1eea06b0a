import { bakedFields, type StoredHead } from '../../engine/families/surfaces-head-schema.js';
import { InputError } from '../../engine/input-error.js';
import { type MembranePlan, membranePlan } from '../../engine/plans/membrane-plan.js';
import { MEMBRANE_PARAMETERS } from '../../engine/resonators/membrane.js';
import { pointsAlong } from '../../engine/resonators/membrane-baked.js';
import { fingerprintOf, packRows } from '../../engine/resonators/stored.js';
import type { JsonObject } from '../../host-bridge/presets/source.js';
import type { Point } from '../elements/polygon.js';
import { type Drumhead, solveDrumhead } from '../meshless/drumhead.js';
import { boundsOf, type Rim } from '../meshless/rim.js';
import type { Baker } from './baker.js';

/** Cubic interpolation then follows the highest mode to about 5%, and the lowest far better. */
const POINTS_PER_WAVE = 4.5;
const LEAST_CELLS = 16;
const MOST_NUMBERS = 600_000;
/** Points further outside than this many cells are never read from inside. */
const READ_CELLS = 3;

const rounded = (value: number): number => Number(value.toPrecision(7));

function placeOn({ outline }: Rim, position: number, across: number): Point {
  const [left, bottom, right, top] = boundsOf(outline);
  return [left + position * (right - left), bottom + across * (top - bottom)];
}

/** Beyond the rim a shape goes on as its own negative image, so that interpolation finds the rim still. */
function shapesOn({ rim, shapesAt }: Drumhead, points: Point[], reachMetres: number): number[][] {
  const images = points.map((point): [Point, number] => {
    const clearance = rim.clearance(point);
    if (clearance >= 0) return [point, 1];
    const image = rim.mirror(point);
    return clearance > -reachMetres && rim.clearance(image) >= 0 ? [image, -1] : [rim.at(0), 0];
  });
  return shapesAt(images.map(([image]) => image))
    .mulColumnVector(images.map(([, sign]) => sign * Math.SQRT1_2))
    .transpose()
    .to2DArray();
}

function storeHead(plan: MembranePlan, onProgress?: (share: number) => void): StoredHead {
  const head = solveDrumhead(plan, onProgress);
  const { rim, wavenumbers } = head;
  const radius = Math.sqrt(head.squareMetres / Math.PI);
  const [left, bottom, right, top] = boundsOf(rim.outline);
  const sides = [right - left, top - bottom];
  const cellMetres = (2 * Math.PI) / (POINTS_PER_WAVE * wavenumbers[wavenumbers.length - 1]);
  const [columns, lines] = sides.map((side) => Math.max(Math.ceil(side / cellMetres), LEAST_CELLS));
  const stride = pointsAlong(columns);
  const count = stride * pointsAlong(lines);
  if (count * wavenumbers.length > MOST_NUMBERS)
    throw new InputError('its modes would take too much room; lower "modeCount", or lay its length along x');
  const points = Array.from({ length: count }, (_, index) =>
    placeOn(rim, ((index % stride) - 1) / columns, (Math.floor(index / stride) - 1) / lines),
  );
  const reachMetres = READ_CELLS * Math.max(sides[0] / columns, sides[1] / lines);
  return {
    fingerprint: fingerprintOf(bakedFields(plan)),
    diameterMetres: rounded(2 * radius),
    zeros: wavenumbers.map((wavenumber) => rounded(wavenumber * radius)),
    means: head.means.map((mean) => Number(mean.toFixed(4))),
    perimeter: rounded(rim.length / radius),
    extent: [rounded(sides[0] / radius), rounded(sides[1] / radius)],
    cells: [columns, lines],
    grids: packRows([
      points.map((point) => rim.clearance(point) / radius),
      ...shapesOn(head, points, reachMetres),
    ]),
  };
}

/** The usual listening point may well lie off an odd outline, where there is nothing to hear. */
function pickupWarning(plan: MembranePlan, part: JsonObject): string {
  const [position, across] = (['pickupPosition', 'pickupAcross'] as const).map(
    (field) => part[field] ?? MEMBRANE_PARAMETERS[field].default,
  );
  if (typeof position !== 'number' || typeof across !== 'number') return '';
  const { rim } = solveDrumhead(plan);
  if (rim.clearance(placeOn(rim, position, across)) > 0) return '';
  return '; it will be silent until "pickupPosition" and "pickupAcross" lie inside the outline';
}

export const membraneBaker: Baker = {
  source: 'structure',
  target: 'modes',
  bake(description, onProgress, part) {
    const plan = membranePlan.parse(description);
    const stored = storeHead(plan, onProgress);
    const ratios = stored.zeros.map((zero) => (zero / stored.zeros[0]).toFixed(3));
    const listed =
      ratios.length > 5 ? `${ratios.slice(0, 4).join(', ')} ... ${ratios.at(-1)}` : ratios.join(', ');
    return {
      stored,
      summary: `${ratios.length} modes: ${listed} times the lowest${pickupWarning(plan, part)}`,
    };
  },
};
