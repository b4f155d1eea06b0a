import { type Axis, axisFor } from './axis.js';
import type { Plot, Series } from './plot.js';

// Half pixels, so that whole numbers are fine enough and the files stay small.
const WIDTH = 1440;
const LEFT = 170;
const RIGHT = WIDTH - 40;
const TOP = 70;
const BOTTOM = 550;
const LEGEND_TOP = BOTTOM + 125;
const LINE_HEIGHT = 36;
const LETTER_WIDTH = 14;
const KEY_WIDTH = 60;
/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000'];
const STROKES = {
  line: 'stroke-width="2.5"',
  dashed: 'stroke-width="3" stroke-dasharray="12 9"',
  points: 'stroke-width="14" stroke-linecap="round"',
};

type Point = [number, number];

function escaped(words: string): string {
  return words.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

function text(words: string, x: number, y: number, attributes = ''): string {
  return `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${escaped(words)}</text>`;
}

/** Of each run of points within one pixel's width, keeps the lowest and the highest, in their order. */
function thin(points: Point[]): Point[] {
  const runs: Point[][] = [];
  for (const point of points) {
    const run = runs.at(-1);
    if (run && run[0][0] >> 1 === point[0] >> 1) run.push(point);
    else runs.push([point]);
  }
  return runs.flatMap((run) => {
    const top = run.reduce((best, point) => (point[1] < best[1] ? point : best));
    const bottom = run.reduce((best, point) => (point[1] > best[1] ? point : best));
    return run.filter((point) => point === top || point === bottom);
  });
}

/** The stretches between gaps, without the points that the axes cannot show. */
function stretches({ x, y }: Series, across: Axis, up: Axis): Point[][] {
  const found: Point[][] = [[]];
  for (let index = 0; index < x.length; index++) {
    const point: Point = [Math.round(across.place(x[index])), Math.round(up.place(y[index]))];
    if (point.every(Number.isFinite)) found[found.length - 1].push(point);
    else if (Number.isNaN(x[index] + y[index]) && found[found.length - 1].length > 0) found.push([]);
  }
  return found;
}

function outline(series: Series, across: Axis, up: Axis): string {
  const lines = stretches(series, across, up);
  if (series.style === 'points')
    return [...new Set(lines.flat().map(([left, top]) => `M${left} ${top}h0`))].join('');
  const steps = lines.flatMap((points) =>
    thin(points).map(([left, top], index, kept) =>
      index === 0 ? `M${left} ${top}l0 0` : `${left - kept[index - 1][0]} ${top - kept[index - 1][1]}`,
    ),
  );
  return steps.join(' ').replaceAll(' -', '-');
}

function frame({ title, xLabel, yLabel }: Plot, across: Axis, up: Axis): string[] {
  const columns = across.ticks.map(({ value, label }) => ({ at: Math.round(across.place(value)), label }));
  const rows = up.ticks.map(({ value, label }) => ({ at: Math.round(up.place(value)), label }));
  const grid = [
    ...columns.map(({ at }) => `M${at} ${TOP}V${BOTTOM}`),
    ...rows.map(({ at }) => `M${LEFT} ${at}H${RIGHT}`),
  ];
  return [
    `<path d="${grid.join('')}" stroke="#ddd" stroke-width="2"/>`,
    `<path d="M${LEFT} ${TOP}H${RIGHT}V${BOTTOM}H${LEFT}z" fill="none" stroke="#777" stroke-width="2"/>`,
    '<g text-anchor="middle">',
    text(title, WIDTH / 2, TOP - 26, 'font-weight="bold"'),
    text(xLabel, (LEFT + RIGHT) / 2, BOTTOM + 74),
    text(yLabel, -(TOP + BOTTOM) / 2, 36, 'transform="rotate(-90)"'),
    ...columns.map(({ at, label }) => text(label, at, BOTTOM + 34)),
    '</g><g text-anchor="end">',
    ...rows.map(({ at, label }) => text(label, LEFT - 10, at + 8)),
    '</g>',
  ];
}

/** Adds ends to the two lists, so that a unit is as long on either axis. */
function widenToScale(xs: number[], ys: number[]): void {
  const sides = [xs, ys].map((values, side) => ({
    values,
    pixels: side === 0 ? RIGHT - LEFT : BOTTOM - TOP,
    low: values.reduce((a, b) => Math.min(a, b)),
    high: values.reduce((a, b) => Math.max(a, b)),
  }));
  const perPixel = Math.max(...sides.map(({ low, high, pixels }) => (high - low) / pixels));
  for (const { values, low, high, pixels } of sides)
    values.push((low + high - perPixel * pixels) / 2, (low + high + perPixel * pixels) / 2);
}

/** A picture with its own white ground, so that it reads on a dark page too. */
export function drawPlot(plot: Plot): string {
  const valuesOf = (side: 'x' | 'y'): number[] => plot.series.flatMap((series) => Array.from(series[side]));
  const [xs, ys] = [valuesOf('x'), valuesOf('y')];
  if (plot.toScale) widenToScale(xs, ys);
  const across = axisFor(xs, plot.logX ?? false, LEFT, RIGHT);
  const up = axisFor(ys, plot.logY ?? false, BOTTOM, TOP);
  const elements = frame(plot, across, up);
  let [left, top] = [LEFT, LEGEND_TOP];
  const labels: string[] = [];
  for (const series of plot.series) {
    const { label, style = 'line' } = series;
    const isNew = !labels.includes(label);
    if (isNew) labels.push(label);
    const paint = `fill="none" stroke="${COLOURS[labels.indexOf(label) % COLOURS.length]}" ${STROKES[style]}`;
    if (!isNew) {
      elements.push(`<path ${paint} d="${outline(series, across, up)}"/>`);
      continue;
    }
    const width = KEY_WIDTH + LETTER_WIDTH * (label.length + 2);
    if (left > LEFT && left + width > WIDTH) [left, top] = [LEFT, top + LINE_HEIGHT];
    const key = style === 'points' ? `M${left + 36} ${top - 8}h0` : `M${left} ${top - 8}h50`;
    elements.push(
      `<path ${paint} d="${key}${outline(series, across, up)}"/>`,
      text(label, left + KEY_WIDTH, top),
    );
    left += width;
  }
  const height = top + 24;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH / 2}" height="${height / 2}" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="24" stroke-linejoin="round">`,
    `<title>${escaped(plot.title)}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...elements,
    '</svg>\n',
  ].join('\n');
}
