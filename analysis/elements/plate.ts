// A thin plate in bending, with beams glued along any lines.
import { addEnergy, addProduct, type Element, emptyElement, type Structure } from './assembly.js';
import { curvaturesAt, deflectionAt, PLATE_FREEDOMS } from './kirchhoff-triangle.js';
import { type Material, sheetModuli } from './material.js';
import { cornersOf, locate, type Mesh } from './mesh.js';
import { between, distance, type Point, signedArea } from './polygon.js';
import { type Shares, TRIANGLE_RULE } from './quadrature.js';

export type Edge = 'clamped' | 'supported' | 'free';

export interface BeamSection {
  /** EI and GJ, in N·m². */
  bending: number;
  twisting: number;
  kilogramsPerMetre: number;
}

export interface Beam {
  from: Point;
  to: Point;
  /** At a share of the way from `from` to `to`. */
  sectionAt(share: number): BeamSection;
}

export interface Plate {
  mesh: Mesh;
  thicknessMetres: number;
  material: Material;
  edge: Edge;
  beams?: Beam[];
}

/** Exact for the energy of linear curvatures. */
const MID_SIDES: Shares[] = [
  [0.5, 0.5, 0],
  [0, 0.5, 0.5],
  [0.5, 0, 0.5],
];
const BEAM_SAMPLES_PER_SIDE = 8;

/** The beam bends and twists with the triangles under it, so the mesh need not follow it. */
function addBeam(mesh: Mesh, elements: Element[], { from, to, sectionAt }: Beam): void {
  const length = distance(from, to);
  const [c, s] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const count = Math.ceil((BEAM_SAMPLES_PER_SIDE * length) / mesh.sideMetres);
  let near = 0;
  for (let sample = 0; sample < count; sample++) {
    const share = (sample + 0.5) / count;
    const place = locate(mesh, between(from, to, share), near);
    if (place === undefined) continue;
    near = place.triangle;
    const { bending, twisting, kilogramsPerMetre } = sectionAt(share);
    const corners = cornersOf(mesh, near);
    const [xx, yy, xy] = curvaturesAt(corners, place.shares);
    const bend = xx.map((_, at) => c * c * xx[at] + s * s * yy[at] + c * s * xy[at]);
    const twist = xx.map((_, at) => c * s * (yy[at] - xx[at]) + ((c * c - s * s) * xy[at]) / 2);
    addProduct(elements[near].stiffness, (bending * length) / count, bend);
    addProduct(elements[near].stiffness, (twisting * length) / count, twist);
    addProduct(
      elements[near].mass,
      (kilogramsPerMetre * length) / count,
      deflectionAt(corners, place.shares),
    );
  }
}

/** One for each triangle, of an even sheet whose stress is `moduli` times its strain. */
export function bendingElements(
  mesh: Mesh,
  thicknessMetres: number,
  moduli: number[][],
  kilogramsPerCubicMetre: number,
): Element[] {
  return mesh.triangles.map((nodes, triangle) => {
    const element = emptyElement(nodes, PLATE_FREEDOMS);
    const corners = cornersOf(mesh, triangle);
    const volume = signedArea(...corners) * thicknessMetres;
    for (const shares of MID_SIDES) {
      addEnergy(
        element.stiffness,
        (volume * thicknessMetres ** 2) / 12 / MID_SIDES.length,
        curvaturesAt(corners, shares),
        moduli,
      );
    }
    for (const [shares, weight] of TRIANGLE_RULE) {
      addProduct(element.mass, weight * volume * kilogramsPerCubicMetre, deflectionAt(corners, shares));
    }
    return element;
  });
}

export function plateStructure({ mesh, thicknessMetres, material, edge, beams = [] }: Plate): Structure {
  const elements = bendingElements(
    mesh,
    thicknessMetres,
    sheetModuli(material),
    material.kilogramsPerCubicMetre,
  );
  for (const beam of beams) addBeam(mesh, elements, beam);
  const fixedFreedoms = { clamped: PLATE_FREEDOMS, supported: 1, free: 0 }[edge];
  return {
    nodeCount: mesh.points.length,
    freedomsPerNode: PLATE_FREEDOMS,
    elements,
    isFixed: (node, freedom) => node < mesh.rimCount && freedom < fixedFreedoms,
  };
}

/** Reads any mode's deflection at one place of a triangle. */
export function deflectionProbe(
  mesh: Mesh,
  triangle: number,
  shares: Shares,
): (shape: Float64Array) => number {
  const weights = deflectionAt(cornersOf(mesh, triangle), shares);
  const freedoms = mesh.triangles[triangle].flatMap((node) =>
    [0, 1, 2].map((own) => PLATE_FREEDOMS * node + own),
  );
  return (shape) => freedoms.reduce((sum, freedom, at) => sum + weights[at] * shape[freedom], 0);
}
