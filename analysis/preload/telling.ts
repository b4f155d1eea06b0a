// A load path in words, rows and pictures.
import { dot } from '../algebra/vectors.js';
import type { PathPoint } from '../continuation/path.js';
import type { Plot, Series } from '../plots/plot.js';
import type { Cell } from '../studies/study.js';
import { loadAt } from './extent.js';
import type { Loading } from './loading.js';
import { type State, stabilityAlong } from './states.js';

const LOAD_COLUMNS = { N: 'loadNewtons', Pa: 'loadPascals', 'N m': 'loadNewtonMetres' };
const MILLIMETRES = 1000;
/** The most changes of stability that are put into words. The rows hold them all. */
const MOST_LINES = 8;

const figure = (value: number): string => String(Number(value.toPrecision(4)));

export function rowOf({ unit, planned }: Loading, state: State): Record<string, Cell> {
  const { turnRadians } = state;
  return {
    [LOAD_COLUMNS[unit]]: state.load,
    deflectionMetres: state.deflectionMetres,
    ...(turnRadians !== undefined && { turnDegrees: (turnRadians * 180) / Math.PI }),
    ...(planned && { loadFactor: state.multiple }),
    stable: state.stable,
    event: state.event,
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
    if (state.event === 'branch') {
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
  const lines = [`Under ${loading.description}, up to ${where(last)}.`, ...found.slice(0, MOST_LINES)];
  if (found.length > MOST_LINES) lines.push(`The table has ${found.length - MOST_LINES} more such points.`);
  if (found.length === 0) lines.push('Nothing snaps or buckles in this range.');
  const [from, to] = [first.hertz[0], last.hertz[0]];
  if (from > 0 && to > 0) {
    const cents = Math.round(1200 * Math.log2(to / from));
    lines.push(`Its lowest mode goes from ${figure(from)} Hz to ${figure(to)} Hz, by ${cents} cents.`);
  }
  return lines;
}

export function plotsOf(name: string, loading: Loading, points: PathPoint[], states: State[]): Plot[] {
  const stable = stabilityAlong(states);
  const drawn = points.slice(0, stable.length + 1);
  const part = (label: string, wanted: boolean, style: Series['style']): Series => {
    const pairs = drawn.flatMap(({ point }, at) => {
      const pair = [MILLIMETRES * dot(loading.deflection, point), loadAt(loading, point)];
      if (stable[at] === wanted) return [pair];
      return stable[at - 1] === wanted ? [pair, [Number.NaN, Number.NaN]] : [];
    });
    return { label, x: pairs.map(([x]) => x), y: pairs.map(([, y]) => y), style };
  };
  const across = (some: State[]): number[] => some.map((state) => MILLIMETRES * state.deflectionMetres);
  const marks = (label: string, event: string): Series => {
    const some = states.filter((state) => state.event === event);
    return { label, x: across(some), y: some.map(({ load }) => load), style: 'points' };
  };
  const xLabel = 'Deflection (mm)';
  const curve = [
    part('Stable', true, 'line'),
    part('Unstable', false, 'dashed'),
    marks('Limit of the load', 'limit'),
    marks('Another shape branches off', 'branch'),
  ];
  const pitches = states[0].hertz.map((_, mode) => ({
    label: `Mode ${mode + 1}`,
    x: across(states),
    y: states.map(({ hertz }) => hertz[mode]),
  }));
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
  return plots.filter(({ series }) => series.length > 0);
}
