// A shell that may turn through any angle. Each shape has two coordinates, "along" and "across", from 0 to 1.
import { z } from 'zod';
import { materialPlan } from './material-plan.js';
import { extent, quantity, thickness } from './plan-fields.js';

const MOST_ELEMENTS = 600;

const sector = quantity(1, 360, '°', 'How far it runs round the z axis, from x towards y.').default(360);

const strip = z
  .strictObject({
    shape: z.literal('strip'),
    lengthMetres: extent('Along x, from 0.'),
    widthMetres: extent('Across y at its start, evenly to each side of the x axis.'),
    endWidthMetres: extent('The width at its end, if it tapers.').optional(),
  })
  .describe('Flat, in the plane z = 0.');

const cylinder = z
  .strictObject({
    shape: z.literal('cylinder'),
    lengthMetres: extent('Along its axis, which is x, from 0.'),
    radiusMetres: extent('Its radius.'),
    fromDegrees: quantity(-180, 180, '°', 'Its first side, from z towards y.').default(0),
    toDegrees: quantity(-180, 360, '°', 'Its second side. 360° beyond the first closes a tube.'),
  })
  .describe('A cylindrical panel or tube.');

const zone = z
  .strictObject({
    shape: z.literal('zone'),
    radiusMetres: extent('That of the sphere, whose centre is the origin.'),
    fromDegrees: quantity(0, 170, '°', 'Its start, down from the z axis. 0 leaves no hole.').default(0),
    toDegrees: quantity(0.1, 175, '°', 'Its end; 90° is the equator.'),
    sectorDegrees: sector,
  })
  .describe('The part of a sphere between two latitudes.');

const cap = z
  .strictObject({
    shape: z.literal('cap'),
    radiusMetres: extent('That of its rim, which is its end and lies in the plane z = 0.'),
    heightMetres: quantity(0, 100, 'm', 'How far its middle stands above the rim.'),
    sectorDegrees: sector,
  })
  .describe('A spherical dome, or with no height a disc.');

const support = z.enum(['free', 'clamped', 'hinged', 'sliding', 'symmetry']).default('free');
const edges = z.strictObject({
  start: support.describe('Where "along" is 0.'),
  end: support.describe('Where "along" is 1.'),
  firstSide: support.describe('Where "across" is 0.'),
  secondSide: support.describe('Where "across" is 1.'),
});

const place = {
  along: quantity(0, 1, '', 'Its place, as a share of the way from the start to the end.'),
  across: quantity(0, 1, '', 'Likewise from the first side to the second.'),
};

const pin = z.strictObject({
  ...place,
  axes: z
    .array(z.enum(['x', 'y', 'z']))
    .min(1)
    .max(3)
    .default(['x', 'y', 'z'])
    .describe('Those along which it cannot move.'),
});

function vector(most: number, unit: string, description: string) {
  const part = z.number().min(-most).max(most);
  return z.tuple([part, part, part]).meta({ description: `${description}, as [x, y, z].`, unit });
}

const constant = z
  .boolean()
  .default(false)
  .describe('Applied first and then kept as it is, while the other loads grow.');
const onEdge = { edge: edges.keyof().describe('The edge that it acts on.'), constant };
const CURL = 'Above 0, it curls the edge towards +z on a strip, and outwards on a curved shape.';

const load = z.discriminatedUnion('type', [
  z
    .strictObject({ type: z.literal('force'), ...place, newtons: vector(1e12, 'N', 'The force'), constant })
    .describe('A force at a point, which keeps its direction.'),
  z
    .strictObject({ type: z.literal('edgeForce'), ...onEdge, newtons: vector(1e12, 'N', 'Its total') })
    .describe('A force spread evenly over an edge, which keeps its direction.'),
  z
    .strictObject({
      type: z.literal('moment'),
      ...onEdge,
      newtonMetres: quantity(-1e12, 1e12, 'N m', `Its total. ${CURL}`),
    })
    .describe('A moment about an edge, spread evenly over it.'),
  z
    .strictObject({
      type: z.literal('shift'),
      ...onEdge,
      metres: vector(100, 'm', 'The motion').refine((parts) => parts.some((part) => part !== 0), {
        error: 'needs a direction, so it cannot be all zeros',
      }),
    })
    .describe('Moves an edge in one direction. In the others it keeps its support.'),
  z
    .strictObject({ type: z.literal('turn'), ...onEdge, degrees: quantity(-720, 720, '°', CURL) })
    .describe('Turns an edge about itself.'),
]);

const elementCount = z.int().min(1).max(200).optional();

const fields = z.strictObject({
  type: z.literal('shell'),
  surface: z.discriminatedUnion('shape', [strip, cylinder, zone, cap]).describe('Its middle surface.'),
  thicknessMetres: thickness,
  material: materialPlan,
  edges: edges
    .prefault({})
    .describe(
      'How each edge is held. A hinged one turns but cannot move, a sliding one also moves within the ' +
        'surface, and "symmetry" is a mirror plane, for stating half or a quarter of a shell.',
    ),
  pins: z.array(pin).max(64).default([]).describe('Points that are held, each at the nearest node.'),
  loads: z.array(load).max(64).default([]).describe('What bends it. They grow together from nothing.'),
  elementsAlong: elementCount.describe('Eight-node elements from start to end; left out, about 48 in all.'),
  elementsAcross: elementCount.describe('Likewise from side to side.'),
});

export type ShellPlan = z.output<typeof fields>;
export type ShellEdge = keyof ShellPlan['edges'];

/** Whether its two sides meet. */
export function isClosed({ surface }: ShellPlan): boolean {
  if (surface.shape === 'strip') return false;
  const span = surface.shape === 'cylinder' ? surface.toDegrees - surface.fromDegrees : surface.sectorDegrees;
  return span === 360;
}

/** Whether its start is a single point. */
export function hasPole({ surface }: ShellPlan): boolean {
  return surface.shape === 'cap' || (surface.shape === 'zone' && surface.fromDegrees === 0);
}

export const shellPlan = fields
  .superRefine((plan, context) => {
    const refuse = (path: (string | number)[], message: string): void =>
      context.addIssue({ code: 'custom', path, message });
    const { surface, elementsAlong = 1, elementsAcross = 1 } = plan;
    if ('toDegrees' in surface) {
      const span = surface.toDegrees - surface.fromDegrees;
      if (!(span >= 0.01 && span <= 360)) {
        refuse(['surface', 'toDegrees'], 'must be from 0.01° to 360° beyond "fromDegrees"');
      }
    }
    if (elementsAlong * elementsAcross > MOST_ELEMENTS) {
      refuse(['elementsAlong'], `times "elementsAcross" must be at most ${MOST_ELEMENTS}`);
    }
    const missing = (edge: ShellEdge): string | undefined => {
      if (edge === 'start') return hasPole(plan) ? 'the start is a single point' : undefined;
      return edge !== 'end' && isClosed(plan) ? 'the sides are joined' : undefined;
    };
    for (const edge of edges.keyof().options) {
      const cause = missing(edge);
      if (cause && plan.edges[edge] !== 'free') refuse(['edges', edge], `cannot be held, since ${cause}`);
    }
    plan.loads.forEach((each, index) => {
      const cause = 'edge' in each && missing(each.edge);
      if (cause) refuse(['loads', index, 'edge'], `cannot be loaded, since ${cause}`);
    });
  })
  .describe('A shell that may bend and turn by any amount, while its strains stay small.');
