// From a soundboard's description to a plate with beams.
import type { BoardPlan } from '../../engine/families/board-plan-schema.js';
import { type Material, youngAlong } from '../elements/material.js';
import { meshOutline } from '../elements/mesh.js';
import type { Beam, BeamSection, Plate } from '../elements/plate.js';
import { type Point, spansAt, turned } from '../elements/polygon.js';

type Bar = Pick<BoardPlan['ribs'], 'widthMetres' | 'heightMetres' | 'gigapascals' | 'kilogramsPerCubicMetre'>;

const PASCALS = 1e9;
const RADIANS = Math.PI / 180;
/** The usual ratio of a wood's shear modulus to its Young's modulus along the grain. */
const SHEAR_SHARE = 1 / 16;
/** The strip of panel that stretches with a bar, beyond the bar's own width, in thicknesses. */
const FLANGE_THICKNESSES = 12;
/** The share of a rib's length over which each end is pared down. */
const PARED_SHARE = 0.25;

export function scaled({ scale }: BoardPlan, [x, y]: number[]): Point {
  return [x * scale[0], y * scale[1]];
}

/** A thin plate feels none of the constants through its thickness, so those repeat the others. */
function panelMaterial({ wood, grainDegrees }: BoardPlan): Material {
  const [across, shear] = [wood.acrossGigapascals * PASCALS, wood.shearGigapascals * PASCALS];
  return {
    young: [wood.alongGigapascals * PASCALS, across, across],
    shear: [shear, shear, shear],
    poisson: [wood.poissonRatio, 0, 0],
    kilogramsPerCubicMetre: wood.kilogramsPerCubicMetre,
    grainRadians: grainDegrees * RADIANS,
  };
}

/** A bar on one face bends about the neutral axis that it shares with a strip of the panel. */
function section(plan: BoardPlan, bar: Bar, heightShare: number, radians: number): BeamSection {
  const { thicknessMetres: thickness } = plan;
  const [width, height, young] = [bar.widthMetres, bar.heightMetres * heightShare, bar.gigapascals * PASCALS];
  const barNewtons = young * width * height;
  const stripNewtons =
    youngAlong(panelMaterial(plan), radians) * thickness * (width + FLANGE_THICKNESSES * thickness);
  const offset = (height + thickness) / 2;
  const [thin, thick] = [Math.min(width, height), Math.max(width, height)];
  // Saint-Venant's torsion constant of a rectangle, in Roark's approximation.
  const torsion = thick * thin ** 3 * (1 / 3 - 0.21 * (thin / thick) * (1 - (thin / thick) ** 4 / 12));
  return {
    bending: (barNewtons * height ** 2) / 12 + offset ** 2 / (1 / barNewtons + 1 / stripNewtons),
    twisting: SHEAR_SHARE * young * torsion,
    kilogramsPerMetre: bar.kilogramsPerCubicMetre * width * height,
  };
}

function ribBeams(plan: BoardPlan, outline: Point[]): Beam[] {
  const { ribs } = plan;
  const radians = (plan.grainDegrees + ribs.degrees) * RADIANS;
  const level = outline.map((corner) => turned(corner, -radians));
  const heights = level.map(([, y]) => y);
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const sectionAt = (share: number): BeamSection => {
    const fullness = Math.min(Math.min(share, 1 - share) / PARED_SHARE, 1);
    return section(plan, ribs, ribs.endShare + (1 - ribs.endShare) * fullness, radians);
  };
  return Array.from(
    { length: ribs.count },
    (_, rib) => low + ((high - low) * (rib + 1)) / (ribs.count + 1),
  ).flatMap((y) =>
    spansAt(level, y).map(([from, to]) => ({
      from: turned([from, y], radians),
      to: turned([to, y], radians),
      sectionAt,
    })),
  );
}

function bridgeBeams(plan: BoardPlan): Beam[] {
  return plan.bridges.flatMap((bridge) => {
    const path = bridge.path.map((point) => scaled(plan, point));
    return path.slice(1).map((to, index) => {
      const from = path[index];
      const even = section(plan, bridge, 1, Math.atan2(to[1] - from[1], to[0] - from[0]));
      return { from, to, sectionAt: () => even };
    });
  });
}

export function boardPlate(plan: BoardPlan): Plate {
  const outline = plan.outline.map((corner) => scaled(plan, corner));
  return {
    mesh: meshOutline(outline, plan.elementMetres),
    thicknessMetres: plan.thicknessMetres,
    material: panelMaterial(plan),
    edge: plan.edge,
    beams: [...ribBeams(plan, outline), ...bridgeBeams(plan)],
  };
}
