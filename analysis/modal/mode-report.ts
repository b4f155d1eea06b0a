// A structure's modes, told to a musician.

import type { StructurePlan } from '../../engine/plans/structure-plan.js';
import { keyOfHertz } from '../fit/numbers.js';
import type { Model, Place } from '../structures/model.js';
import type { PlacedMode } from '../structures/orient.js';
import type { Resonance } from '../structures/resonances.js';
import { ShallowModel } from '../structures/shallow/shallow-model.js';
import type { Cell } from '../studies/study.js';
import { figure, MILLIMETRES } from '../studies/wording.js';

export interface ToldMode extends PlacedMode {
  number: number;
  ratio: number;
  /** Where it moves most, and how far for a q of 1. */
  place: Place;
  peak: number;
  /** The rise of ω² / ω0² for each square thickness at that place, if it was computed. */
  stiffening?: number;
  /** Whether another mode lies near its octave, and may be driven by it. */
  nearOctave: boolean;
  resonances: Resonance[];
}

const NOTES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];
const MOST_LINES = 24;
const MOST_RESONANCES = 8;
const NAMED_RESONANCES = 4;

/** Whether it lacks the quadratic forces that drive octaves and sums. */
export function isFlat(model: Model): boolean {
  return model instanceof ShallowModel ? model.strain.flat : model.odd;
}

function noteOf(hertz: number): { note: string; cents: number } {
  const key = keyOfHertz(hertz);
  const octave = Math.floor(Math.round(key) / 12);
  return {
    note: `${NOTES[Math.round(key) - 12 * octave]}${octave - 1}`,
    cents: 100 * (key - Math.round(key)),
  };
}

/** ω² grows in proportion where it hardens. Where it softens 1 / ω² does, which agrees at first and stays finite. */
export function glideCents(stiffening: number, thicknesses: number): number {
  return Math.sign(stiffening) * 600 * Math.log2(1 + Math.abs(stiffening) * thicknesses ** 2);
}

function signed(value: number, digits: number): string {
  const rounded = Number(value.toFixed(digits)) + 0;
  return `${rounded > 0 ? '+' : ''}${rounded.toFixed(digits)}`;
}

export function rowOf(mode: ToldMode, model: Model, thicknesses: number): Record<string, Cell> {
  const { number, hertz, ratio, place, peak, stiffening, resonances } = mode;
  const { note, cents } = noteOf(hertz);
  const named = (combination: boolean): string =>
    resonances
      .filter((resonance) => resonance.combination === combination)
      .slice(0, NAMED_RESONANCES)
      .map(({ name, cents: gap }) => `${name} (${signed(gap, 1)})`)
      .join('; ');
  const glide =
    stiffening === undefined
      ? undefined
      : {
          glideCents: glideCents(stiffening, thicknesses),
          amplitudeMetres: thicknesses * model.thicknessMetres,
          centsPerSquareThickness: (600 / Math.LN2) * stiffening,
        };
  return {
    mode: number,
    hertz,
    radiansPerSecond: 2 * Math.PI * hertz,
    note,
    noteCents: cents,
    frequencyRatio: ratio,
    ...glide,
    modalKilograms: peak ** -2,
    ...Object.fromEntries(
      place.map((metres, axis) => [`peak${'XYZ'[axis]}Metres`, Number(metres.toFixed(9)) + 0]),
    ),
    resonances: named(false),
    combinations: named(true),
  };
}

function tableLines(modes: ToldMode[], thicknesses: number): string[] {
  const glides = modes.some(({ stiffening }) => stiffening !== undefined);
  const cells = modes.slice(0, MOST_LINES).map(({ number, hertz, ratio, stiffening = 0 }) => {
    const { note, cents } = noteOf(hertz);
    const glide = glideCents(stiffening, thicknesses);
    const digits = Math.abs(glide) < 1 && glide !== 0 ? 3 : 1;
    return [
      String(number),
      hertz.toFixed(2),
      note,
      signed(cents, 0),
      ratio.toFixed(3),
      signed(glide, digits),
    ];
  });
  const lines = [['mode', 'hertz', 'note', 'cents', 'ratio', 'glide'], ...cells].map((line) =>
    line.slice(0, glides ? 6 : 5),
  );
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const rest = modes.length - cells.length;
  return [
    ...lines.map((line) => line.map((cell, column) => cell.padStart(widths[column])).join('  ')),
    ...(rest > 0 ? [`The rows hold ${rest} more, up to ${figure(modes[modes.length - 1].hertz)} Hz.`] : []),
  ];
}

function glideLines(
  { type }: StructurePlan,
  { thicknessMetres }: Model,
  modes: ToldMode[],
  thicknesses: number,
): string[] {
  if (modes[0].stiffening === undefined) return [];
  if (modes.every(({ stiffening }) => stiffening === 0)) {
    const advice = type === 'beam' ? ' The glide of a beam with a free end needs a "frame".' : '';
    return [`This model of it is linear, so no pitch moves.${advice}`];
  }
  const millimetres = figure(thicknesses * thicknessMetres * MILLIMETRES, 3);
  const doubtful = modes.filter(({ nearOctave }) => nearOctave).map(({ number }) => number);
  return [
    `The glide is in cents, to first order, where the mode alone swings ${millimetres} mm at its peak.`,
    ...(doubtful.length > 0
      ? [
          `It may hold only for soft strokes where another mode lies near the octave: mode ${doubtful.join(', ')}.`,
        ]
      : []),
  ];
}

function resonanceLines(modes: ToldMode[], flat: boolean, withinCents: number): string[] {
  const all = modes.flatMap(({ resonances }) => resonances);
  const active = all
    .filter(({ quadratic }) => !(flat && quadratic))
    .sort((a, b) => Number(a.combination) - Number(b.combination) || a.mode - b.mode);
  const lines = active
    .slice(0, MOST_RESONANCES)
    .map(
      ({ mode, name, cents, combination }) =>
        `  mode ${mode}: ${combination ? 'modes ' : ''}${name}, ${signed(cents, 1)} cents`,
    );
  const rest = active.length - lines.length;
  return [
    active.length > 0
      ? `Internal resonances within ${withinCents} cents:`
      : `No internal resonance lies within ${withinCents} cents.`,
    ...lines,
    ...(rest > 0 ? [`  and ${rest} more`] : []),
    ...(active.length < all.length
      ? ['It is flat, so the 1:2 resonances and sums of two modes in the rows pass no energy.']
      : []),
  ];
}

export function summaryOf(
  plan: StructurePlan,
  model: Model,
  modes: ToldMode[],
  rigidCount: number,
  thicknesses: number,
  withinCents: number,
): string[] {
  const shallow = model instanceof ShallowModel ? model : undefined;
  const lines = tableLines(modes, thicknesses);
  lines.push(...glideLines(plan, model, modes, thicknesses));
  if (plan.type === 'shell' && plan.loads.length > 0)
    lines.push('These are its modes without its loads; "preload" finds them as it bends.');
  if (rigidCount > 0)
    lines.push(
      `It is not held in full: ${rigidCount} rigid motion${rigidCount > 1 ? 's are' : ' is'} left out.`,
    );
  const { resolvedModes = Number.POSITIVE_INFINITY, refinement } = shallow?.parts ?? {};
  if (modes[modes.length - 1].number > resolvedModes) {
    lines.push(`Modes above about ${resolvedModes} may be out by over 1%; ${refinement}.`);
  }
  // A linear model passes no energy between its modes.
  const linear = model.degree === 1 || modes.every(({ stiffening }) => stiffening === 0);
  return linear ? lines : [...lines, ...resonanceLines(modes, isFlat(model), withinCents)];
}
