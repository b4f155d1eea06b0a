// Places collocation nodes in and around any outline. Lengths are in units of the nodes' spacing.
import { InputError } from '../../engine/input-error.js';
import { distance, type Point, turned } from '../elements/polygon.js';
import type { Nodes } from './collocation.js';
import { boundsOf, type Rim } from './rim.js';

const ROUNDNESS = 2.5;
const SOURCE_OFFSET = 1.5;
/** How near the sources come to a corner. The slope is infinite at one that juts inwards. */
const LEAST_OFFSET = { inward: 0.01, outward: 0.4 };
/** Of the distance to a corner. At 1, the sources of a square notch would all fall on its middle line. */
const CORNER_SHARE = 0.8;
/** Sources further apart than this share of their offset would leave a ripple on the rim. */
const SOURCE_SPACING = 0.6;
const RIM_SHARES = [1 / 6, 1 / 2, 5 / 6];
const LEAST_CENTRE_GAP = 0.45;
const FAR_SOURCES = 21;
const MOST_SOURCES = 900;

/** As far out as a source can stand with no other part of the rim, and no corner, much nearer to it. */
function offsetAt(rim: Rim, along: number): number {
  const foot = rim.at(along);
  let offset = SOURCE_OFFSET;
  for (const corner of rim.corners) {
    const least = corner.inward ? LEAST_OFFSET.inward : LEAST_OFFSET.outward;
    offset = Math.min(offset, Math.max(CORNER_SHARE * distance(foot, rim.at(corner.along)), least));
  }
  // The two sides of a slit move independently, so each keeps its sources short of the middle.
  const crowded = (): boolean => -rim.clearance(rim.at(along, offset / CORNER_SHARE)) < offset;
  while (crowded() && offset > LEAST_OFFSET.inward / 8) offset *= 0.8;
  return offset;
}

/** The particular solutions leave a large, smooth rest, which sources near the rim could only fit with a ripple. */
function farSources(outline: Point[]): Point[] {
  const [left, bottom, right, top] = boundsOf(outline);
  const radius = Math.hypot(right - left, top - bottom);
  return Array.from({ length: FAR_SOURCES }, (_, index) => {
    const [x, y] = turned([radius, 0], (2 * Math.PI * index) / FAR_SOURCES);
    return [x + (left + right) / 2, y + (bottom + top) / 2];
  });
}

/** `inner` must keep about half a spacing clear of the rim. They come first among the centres. */
export function scatterNodes(rim: Rim, inner: Point[]): Nodes {
  const nodes: Nodes = {
    centres: [...inner],
    roundness: ROUNDNESS,
    rim: [],
    sources: farSources(rim.outline),
  };
  const waiting = rim.pieces(1);
  for (const [from] of waiting) {
    const centre = rim.at(from);
    if (nodes.centres.every((other) => distance(centre, other) > LEAST_CENTRE_GAP))
      nodes.centres.push(centre);
  }
  for (let piece = waiting.pop(); piece; piece = waiting.pop()) {
    const [from, to] = piece;
    const middle = (from + to) / 2;
    const offset = offsetAt(rim, middle);
    if (to - from > SOURCE_SPACING * Math.max(offset, LEAST_OFFSET.inward)) {
      waiting.push([from, middle], [middle, to]);
      continue;
    }
    nodes.rim.push(...RIM_SHARES.map((share) => rim.at(from + share * (to - from))));
    const source = rim.at(middle, offset);
    // One nearer than its piece is long could put a spike between the points of the rim.
    if (to - from > SOURCE_SPACING * offset) continue;
    // Two sides of a notch may both ask for one place, which would make the fit singular.
    if (nodes.sources.some((other) => distance(source, other) < (to - from) / 3)) continue;
    if (nodes.sources.push(source) > MOST_SOURCES)
      throw new InputError('its outline has too many sharp corners or narrow slits; round or widen them');
  }
  return nodes;
}
