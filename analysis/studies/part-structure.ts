// Puts a preset's resonator as a structure, at the size and pitch with which one key plays it.
import { Context, Note } from '../../engine/context.js';
import { PART_TYPES, resonatorType } from '../../engine/families/part-types.js';
import { InputError } from '../../engine/input-error.js';
import { ParameterPlan, Parameters } from '../../engine/instrument/parameters.js';
import type { PartOf } from '../../engine/instrument/part-schema.js';
import type { ResonatorDescription } from '../../engine/instrument/roles.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { type StructurePlan, structurePlan } from '../../engine/plans/structure-plan.js';
import { printable } from '../../host-bridge/files/printable.js';
import { keyHertz } from '../fit/numbers.js';
import { usualPreset, usualValues, type Values } from '../fit/usual-note.js';

interface PartStructure {
  plan: StructurePlan;
  /** What the structure leaves out of the part. */
  remark?: string;
}

type Draft = { plan: object; remark?: string };

const RATE_HERTZ = 48000;
const PASCALS = 1e9;
/** βL of a bar's first mode. */
const BAR_ROOTS = { free: 4.730040744862704, cantilever: 1.875104068711961 };
const BESSEL_ZEROS = { lowest: 2.404825557695773, principal: 3.831705970207512 };

/** The pitch has many sources, so the engine's own part is asked for it. */
function tunedHertz(preset: Preset, name: string, key: number): number {
  const played = usualPreset(preset, key);
  const part = played.parts[name] as ResonatorDescription;
  const note = Object.assign(new Note(), { key, pitchHertz: keyHertz(key), beyondRange: 1 });
  const parameters = new Parameters(new ParameterPlan(played, name, PART_TYPES[part.type].parameters), note);
  parameters.followKey();
  parameters.followSources();
  const context = new Context(RATE_HERTZ, typeScriptKernels.create(), false);
  const resonator = resonatorType(part).build(
    { context, parameters, note, preset: played, name, ear: 0, once: (_, make) => make() },
    part,
  );
  resonator.update(true);
  return resonator.fundamentalHertz;
}

function string(values: Values, hertz: number): Draft {
  const { inharmonicity, stretchNewtons } = values;
  const lengthMetres = values.lengthMetres * (values.lengthRatio ?? 1);
  const speedSquared = (2 * lengthMetres * hertz) ** 2 / (1 + inharmonicity);
  // A unison gives its tension, and the other strings their mass.
  const kilogramsPerMetre = values.kilogramsPerMetre ?? values.tensionNewtons / speedSquared;
  const tensionNewtons = kilogramsPerMetre * speedSquared;
  return {
    plan: { type: 'string', lengthMetres, kilogramsPerMetre, tensionNewtons, stretchNewtons, inharmonicity },
    remark: 'strings' in values ? 'One string of the key. The live unison does not glide.' : undefined,
  };
}

function bar({ ends, overtoneRatios }: PartOf<'bar'>, values: Values, hertz: number): Draft {
  const { lengthMetres, widthMetres, thicknessMetres, kilogramsPerCubicMetre } = values;
  const stiffness = 2 * Math.PI * hertz * (lengthMetres / BAR_ROOTS[ends]) ** 2;
  const gigapascals = (12 * kilogramsPerCubicMetre * (stiffness / thicknessMetres) ** 2) / PASCALS;
  const material = { gigapascals, kilogramsPerCubicMetre };
  const undercut = overtoneRatios.length > 0 ? ' without its undercut, so the overtones differ' : '';
  const jointsMetres = [0, lengthMetres].map((x) => [x, 0]);
  return {
    plan:
      ends === 'free'
        ? { type: 'beam', lengthMetres, widthMetres, thicknessMetres, material, ends }
        : { type: 'frame', jointsMetres, section: { widthMetres, thicknessMetres }, material },
    remark: `A plain bar${undercut}. The live part is linear.`,
  };
}

function plate({ aspect, poissonRatio }: PartOf<'plate'>, values: Values, hertz: number): Draft {
  const { lengthMetres, thicknessMetres, kilogramsPerCubicMetre } = values;
  const stiffness = (2 * hertz * lengthMetres ** 2) / (Math.PI * (1 + 1 / aspect ** 2));
  const pascals = 12 * kilogramsPerCubicMetre * (stiffness / thicknessMetres) ** 2 * (1 - poissonRatio ** 2);
  return {
    plan: {
      type: 'plate',
      outline: { shape: 'rectangle', lengthMetres, widthMetres: aspect * lengthMetres },
      thicknessMetres,
      material: { gigapascals: pascals / PASCALS, poissonRatio, kilogramsPerCubicMetre },
      edges: 'supported',
    },
    remark: 'With immovable edges. The live part is linear; a baked one would glide as this does.',
  };
}

function membrane({ tunedMode }: PartOf<'membrane'>, values: Values, hertz: number): Draft {
  const { diameterMetres, kilogramsPerSquareMetre } = values;
  const speed = (Math.PI * diameterMetres * hertz) / BESSEL_ZEROS[tunedMode];
  return {
    plan: {
      type: 'membrane',
      outline: { shape: 'disc', radiusMetres: diameterMetres / 2 },
      kilogramsPerSquareMetre,
      tensionNewtonsPerMetre: kilogramsPerSquareMetre * speed ** 2,
    },
    remark: 'The head alone, without the air or a kettle.',
  };
}

function draftOf(preset: Preset, name: string, key: number): Draft | undefined {
  const part = preset.parts[name];
  const tuned = (): [Values, number] => [usualValues(preset, name, key), tunedHertz(preset, name, key)];
  switch (part.type) {
    case 'string':
    case 'gridString':
    case 'unison':
      return string(...tuned());
    case 'bar':
      return bar(part, ...tuned());
    case 'plate':
      return plate(part, ...tuned());
    case 'membrane':
      return membrane(part, ...tuned());
    default:
      return undefined;
  }
}

/** Throws `InputError` for a part that is no single structure. */
export function structureOfPart(preset: Preset, name: string, key: number): PartStructure {
  const part = preset.parts[name];
  if ('structure' in part && part.structure) {
    return {
      plan: part.structure,
      remark: 'The structure as it is described, before any key transposes it.',
    };
  }
  const shown = `"${printable(name)}"`;
  const draft = draftOf(preset, name, key);
  if (!draft) {
    throw new InputError(
      `${shown} is a ${part.type}, which cannot be analysed; a string, bar, plate, membrane or a part with a "structure" can`,
    );
  }
  const { data, error } = structurePlan.safeParse(draft.plan);
  if (data) return { plan: data, remark: draft.remark };
  throw new InputError(
    `${shown} cannot be analysed at key ${key}: no real ${part.type} has its size and pitch (${error.issues[0].path.join('.')} would be out of range)`,
  );
}
