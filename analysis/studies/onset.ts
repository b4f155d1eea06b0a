import { z } from 'zod';
import { InputError } from '../../engine/input-error.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { printable } from '../../host-bridge/files/printable.js';
import { findRoot } from '../algebra/brent.js';
import { type Bowing, BowRig } from '../playability/bow-rig.js';
import { tabulateLoop } from '../playability/onset/loop.js';
import { networkOf } from '../playability/onset/network.js';
import { Rosin } from '../playability/onset/rosin.js';
import { leastOnset, type Onset } from '../playability/onset/threshold.js';
import type { Plot } from '../plots/plot.js';
import type { Report, Study, Subject, Watcher } from './study.js';
import { figure } from './wording.js';

const speed = z.number().min(0.001).max(10);
const force = z.number().min(1e-6).max(1e4);

const options = z
  .strictObject({
    fromMetresPerSecond: speed.default(0.02).describe('The slowest speed of the bow.'),
    toMetresPerSecond: speed.default(1).describe('The fastest speed of the bow.'),
    rows: z.int().min(1).max(200).default(12).describe('How many speeds, in equal ratios.'),
    mostNewtons: force.default(20).describe('The greatest force to look at.'),
    newtons: force.optional().describe('Also finds the speeds at which this force is the threshold.'),
    position: z
      .number()
      .min(0.005)
      .max(0.995)
      .optional()
      .describe('Where to bow, as a share of the length. Left out: the preset’s position.'),
  })
  .refine((given) => given.fromMetresPerSecond <= given.toMetresPerSecond, {
    path: ['toMetresPerSecond'],
    error: 'cannot be less than the slowest speed',
  });
type Options = z.output<typeof options>;

/** Long enough for the strips to spread over the ribbon, and for a grid to follow them. */
const PLACING_SECONDS = 0.01;
const SWEEP_SHARE = 0.3;

const brief = (value: number): string => figure(value, 3);

function bowOn(preset: Preset, presetName: string, partName: string): string {
  const bows = Object.entries(preset.parts).flatMap(([name, part]) =>
    part.type === 'bow' ? [{ name, on: part.on }] : [],
  );
  const bow = bows.find(({ on }) => on === partName);
  if (bow) return bow.name;
  const elsewhere =
    bows.length > 0 ? ` on "${partName}"; its bow plays "${bows[0].on}"` : ', and only a bow has an onset';
  throw new InputError(printable(`${presetName} has no bow${elsewhere}`));
}

/** A speed, with its threshold if it has one. */
interface Finding {
  metresPerSecond: number;
  onset?: Onset;
}

/** Where the threshold passes a given force, between the speeds that were tried. */
function crossingLines(
  findings: Finding[],
  newtons: number,
  onsetAt: (speed: number) => Onset | undefined,
): string[] {
  const excess = (onset?: Onset): number => newtons / (onset?.newtons ?? Infinity) - 1;
  const lines = findings.slice(1).flatMap((after, index) => {
    const [from, sang] = [findings[index].metresPerSecond, excess(findings[index].onset) > 0];
    if (sang === excess(after.onset) > 0) return [];
    const found = findRoot((tried) => excess(onsetAt(tried)), from, after.metresPerSecond, 1e-4 * from);
    const pitch = onsetAt(found)?.hertz.toFixed(1);
    const side = sang ? 'below' : 'above';
    return [
      `With ${brief(newtons)} N it starts to sing ${side} ${brief(found)} m/s${pitch ? `, at ${pitch} Hz` : ''}.`,
    ];
  });
  const always = excess(findings[0].onset) > 0 ? 'is past its threshold at every' : 'has no onset at any';
  return lines.length > 0 ? lines : [`With ${brief(newtons)} N it ${always} speed in the range.`];
}

function thresholdPlot(title: string, findings: Finding[], played: (speed: number) => number): Plot {
  const x = findings.map(({ metresPerSecond }) => metresPerSecond);
  const y = findings.map(({ onset }) => onset?.newtons ?? Number.NaN);
  return {
    name: 'onset',
    title,
    xLabel: 'Bow speed (m/s)',
    yLabel: 'Bow force (N)',
    logX: true,
    logY: true,
    series: [
      { label: 'Starts to sing', x, y, style: y.filter(Number.isFinite).length > 1 ? 'line' : 'points' },
      { label: 'The preset’s pressure', x, y: x.map(played), style: 'dashed' },
    ],
  };
}

function run(subject: Subject, given: Options, watcher: Watcher): Report {
  const { preset, name, key } = subject.part();
  const bowName = bowOn(preset, subject.name, name);
  const rig = new BowRig(preset, bowName, key, typeScriptKernels);
  const bowing: Bowing = { ...rig.usual, position: given.position ?? rig.usual.position };
  rig.begin({ ...bowing, pressure: 0, attackPressure: 0 });
  rig.draw(PLACING_SECONDS);
  const network = networkOf(rig, preset, bowName, key);
  const heading = printable(`"${name}" at key ${key}, bowed at ${brief(bowing.position)} of its length`);
  const loop = tabulateLoop(network, (share) => {
    watcher.onProgress(SWEEP_SHARE * share, 'finding the resonances');
    return !watcher.cancelled();
  });

  const unsettled = new Set<string>();
  const onsetAt = (metresPerSecond: number): Onset | undefined => {
    const rosin = new Rosin({ ...bowing, metresPerSecond }, rig.unitStribeck);
    const found = leastOnset(network, loop, rosin, given.mostNewtons);
    if (found === 'unsettled') unsettled.add(brief(metresPerSecond));
    return typeof found === 'string' ? undefined : found;
  };
  const { fromMetresPerSecond: from, toMetresPerSecond: to } = given;
  const count = from === to ? 1 : given.rows;
  const findings: Finding[] = [];
  while (findings.length < count && !watcher.cancelled()) {
    const metresPerSecond = Number(
      (from * (to / from) ** (findings.length / Math.max(count - 1, 1))).toPrecision(12),
    );
    findings.push({ metresPerSecond, onset: onsetAt(metresPerSecond) });
    watcher.onProgress(SWEEP_SHARE + ((1 - SWEEP_SHARE) * findings.length) / count, 'finding the thresholds');
  }

  const perPressure = (metresPerSecond: number): number =>
    rig.newtonsPerPressure({ ...bowing, metresPerSecond });
  const rows = findings.flatMap(({ metresPerSecond, onset }) =>
    onset
      ? {
          metresPerSecond,
          newtons: onset.newtons,
          pressure: onset.newtons / perPressure(metresPerSecond),
          hertz: onset.hertz,
          frequencyRatio: onset.hertz / rig.hertz,
        }
      : [],
  );
  const played = (metresPerSecond: number): number => bowing.pressure * perPressure(metresPerSecond);
  const plots =
    rows.length > 0
      ? [thresholdPlot(printable(`Where ${subject.name} starts to sing`), findings, played)]
      : [];
  const summary = [`${heading}.`];
  if (findings.length < count) return { summary, rows, plots, stopped: 'Cancelled.' };

  const silent = findings
    .filter(({ onset }) => !onset)
    .map(({ metresPerSecond }) => brief(metresPerSecond))
    .filter((tried) => !unsettled.has(tried));
  const steady = `it slides steadily at any force up to ${brief(given.mostNewtons)} N`;
  if (silent.length === count) summary.push(`No onset from ${brief(from)} to ${brief(to)} m/s: ${steady}.`);
  else if (silent.length > 0) summary.push(`No onset at ${silent.join(', ')} m/s: there ${steady}.`);
  const usual = bowing.metresPerSecond;
  const own = usual >= from && usual <= to ? onsetAt(usual) : undefined;
  if (own) {
    summary.push(
      `At the preset’s ${brief(usual)} m/s, steady sliding starts to sing above ${brief(own.newtons)} N, ` +
        `at ${own.hertz.toFixed(1)} Hz (${(own.hertz / rig.hertz).toFixed(2)} times the fundamental).`,
      `That is a pressure of ${brief(own.newtons / perPressure(usual))}; the preset plays ${brief(bowing.pressure)}.`,
    );
  } else if (rows.length > 0) {
    const least = rows.reduce((low, row) => (row.newtons < low.newtons ? row : low));
    summary.push(
      `It sings most easily at ${brief(least.metresPerSecond)} m/s: above ${brief(least.newtons)} N, at ${least.hertz.toFixed(1)} Hz.`,
    );
  }
  if (given.newtons !== undefined) summary.push(...crossingLines(findings, given.newtons, onsetAt));
  if (network.leftOut.length > 0)
    summary.push(printable(`Taken not to touch: ${network.leftOut.map((part) => `"${part}"`).join(', ')}.`));
  const stopped = `The threshold could not be pinned down at ${[...unsettled].join(', ')} m/s.`;
  return { summary, rows, plots, ...(unsettled.size > 0 && { stopped }) };
}

export const onset: Study<typeof options> = {
  description: 'The bow speed and force at which steady sliding starts to sing, and at what pitch.',
  options,
  examples: [
    'tautline analyse onset cello --key 48',
    'tautline analyse onset bowed-plate --position 0.1 --newtons 0.01',
  ],
  run,
};
