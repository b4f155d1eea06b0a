// A load path in words, rows and pictures.

import { dot } from '../algebra/vectors.js';
import type { PathPoint } from '../continuation/path.js';
import { byStability } from '../plots/branches.js';
import type { Plot, Series } from '../plots/plot.js';
import type { Cell } from '../studies/study.js';
import { atMost, centsAbove, figure, LOAD_COLUMNS, MILLIMETRES } from '../studies/wording.js';
import { loadAt } from './extent.js';
import type { Loading } from './loading.js';
import { type State, stabilityAlong } from './states.js';

export function rowOf({ unit, planned }: Loading, state: State): Record<string, Cell> {
  const { turnRadians, singingHertz } = state;
  return {
    [LOAD_COLUMNS[unit]]: state.load,
    deflectionMetres: state.deflectionMetres,
    ...(turnRadians !== undefined && { turnDegrees: (turnRadians * 180) / Math.PI }),
    ...(planned && { loadFactor: state.multiple }),
    stable: state.stable,
    event: state.event,
    ...(singingHertz !== undefined && { singingHertz: singingHertz || '' }),
    ...Object.fromEntries(state.hertz.map((hertz, mode) => [`mode${mode + 1}Hertz`, hertz])),
  };
}

function changes(states: State[], where: (state: State) => string): string[] {
  return states.flatMap((state, at) => {
    const before = states[at - 1];
    const after = states[at + 1];
    if (before === undefined) return state.stable ? [] : ['It is unstable from the start.'];
    if (!state.critical) {
      if (before.critical || before.stable === state.stable) return [];
      const change = state.stable ? 'is stable again' : 'buckles into another shape';
      return [`It ${change} between ${where(before)} and ${where(state)}.`];
    }
    if (state.event === 'branch point') {
      if (before.stable) return [`It buckles into another shape at ${where(state)}.`];
      if (after?.stable) return [`It is stable again from ${where(state)}.`];
      return [`Another shape branches off, while it is unstable, at ${where(state)}.`];
    }
    if (before.stable) return [`It snaps through at ${where(state)}.`];
    if (after?.stable) return [`On the way back it snaps at ${where(state)}.`];
    return [`The load turns round, while it is unstable, at ${where(state)}.`];
  });
}

export function summaryOf(loading: Loading, states: State[]): string[] {
  const where = ({ load, deflectionMetres }: State): string =>
    `${figure(load)} ${loading.unit} (${figure(deflectionMetres * MILLIMETRES)} mm)`;
  const [first, last] = [states[0], states[states.length - 1]];
  const found = changes(states, where);
  const lines = [`Under ${loading.description}, up to ${where(last)}.`, ...atMost(found)];
  if (found.length === 0) lines.push('Nothing snaps or buckles in this range.');
  const glide = (name: string, from = 0, to = 0): string[] =>
    from > 0 && to > 0
      ? [
          `Its ${name} mode goes from ${figure(from)} Hz to ${figure(to)} Hz, by ${Math.round(centsAbove(to, from))} cents.`,
        ]
      : [];
  const sung = states.flatMap(({ singingHertz }) => singingHertz || []);
  if (first.singingHertz !== undefined && sung.length === 0)
    lines.push('No mode keeps clear of the hands, so none sings.');
  lines.push(...glide('singing', sung[0], sung.at(-1)), ...glide('lowest', first.hertz[0], last.hertz[0]));
  return lines;
}

export function plotsOf(name: string, loading: Loading, points: PathPoint[], states: State[]): Plot[] {
  const stable = stabilityAlong(states);
  const drawn = points.slice(0, stable.length + 1);
  const across = (some: State[]): number[] => some.map((state) => MILLIMETRES * state.deflectionMetres);
  const marks = (label: string, event: string): Series => {
    const some = states.filter((state) => state.event === event);
    return { label, x: across(some), y: some.map(({ load }) => load), style: 'points' };
  };
  const xLabel = 'Deflection (mm)';
  const curve = [
    ...byStability(
      'Load',
      drawn.map(({ point }) => MILLIMETRES * dot(loading.deflection, point)),
      drawn.map(({ point }) => loadAt(loading, point)),
      stable,
    ),
    marks('Fold', 'fold'),
    marks('Branch point', 'branch point'),
  ];
  const pitches = states[0].hertz.map((_, mode) => ({
    label: `Mode ${mode + 1}`,
    x: across(states),
    y: states.map(({ hertz }) => hertz[mode] ?? Number.NaN),
  }));
  const sung = states.map(({ singingHertz }) => singingHertz ?? Number.NaN);
  const sings = sung.some(Number.isFinite);
  if (sings) pitches.unshift({ label: 'Singing mode', x: across(states), y: sung });
  const plots: Plot[] = [
    {
      name: 'load',
      title: `${name}: load against deflection`,
      xLabel,
      yLabel: `Load (${loading.unit})`,
      series: curve.filter(({ x }) => x.length > 0),
    },
    {
      name: 'pitch',
      title: `${name}: pitch against bending`,
      xLabel,
      yLabel: 'Frequency (Hz)',
      series: pitches,
    },
  ];
  // What is asked of a bent part is its pitch.
  if (sings) plots.reverse();
  return plots.filter(({ series }) => series.length > 0);
}
