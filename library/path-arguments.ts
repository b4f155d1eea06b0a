import { inspect } from 'node:util';
import { z } from 'zod';
import { isFormulaName } from '../analysis/continuation/formula-text.js';
import { InputError } from '../engine/input-error.js';
import { printable } from '../host-bridge/files/printable.js';
import { didYouMean } from '../host-bridge/presets/suggest.js';
import type { PathEquations, PathOptions } from './path-types.js';

/** The Jacobian is dense, and each of its columns costs a pass over every formula. */
const MOST_EQUATIONS = 200;
const MOST_CHARACTERS = 200_000;
/** Points kept, or coefficients, times unknowns. */
const MOST_NUMBERS = 2e7;

const numberIn = (least: number, most: number): z.ZodNumber =>
  z.number(`must be a number from ${least} to ${most}`).min(least).max(most);
const integerIn = (least: number, most: number): z.ZodNumber =>
  z.number(`must be a whole number from ${least} to ${most}`).int().min(least).max(most);
const finite = z.number('must be a finite number');
const positive = z.number('must be a number above 0').positive();
const name = z.string('must be a name');
const formula = z.string('must be a formula, as text');
const flag = z.boolean('must be true or false');
const named = (value: z.ZodNumber): z.ZodType =>
  z.record(z.string(), value, 'must be an object such as { x: 1 }');
const listOf = (item: z.ZodType, most = 1000): z.ZodArray =>
  z.array(item, `must be an array of ${most} at most`).max(most);

const systemSchema = z.strictObject(
  {
    equations: listOf(formula, MOST_EQUATIONS).min(1, 'must hold an equation'),
    start: named(finite),
    parameter: name,
    constants: named(finite).optional(),
    scales: named(numberIn(1e-100, 1e100)).optional(),
  },
  'must be an object',
);
const target = z.strictObject({ of: formula, value: finite, stop: flag.optional() }, 'must be an object');
const folds = z.strictObject(
  { constant: name, from: finite, to: finite, targets: listOf(finite).optional() },
  'must be an object',
);
const optionsSchema = z
  .strictObject(
    {
      method: z.enum(['series', 'pade', 'ritz', 'pitcon'], 'must be series, pade, ritz or pitcon'),
      order: integerIn(2, 60),
      tolerance: numberIn(1e-14, 0.1),
      residualTolerance: positive,
      firstStep: positive,
      longestStep: positive,
      mostSteps: integerIn(1, 100_000),
      samplesPerStep: integerIn(1, 1000),
      backwards: flag,
      targets: listOf(target),
      limits: listOf(name),
      bifurcations: flag,
      branch: integerIn(-1000, 1000).refine((count) => count !== 0, 'is counted from 1'),
      expandIn: name,
      frozenJacobian: flag,
      folds,
      onStep: z.custom((value) => typeof value === 'function', 'must be a function'),
    },
    'must be an object',
  )
  .partial();

const FIELDS = [systemSchema, optionsSchema, target, folds].flatMap(({ shape }) => Object.keys(shape));

function refuse(message: string): never {
  throw new InputError(printable(message));
}

function check(schema: z.ZodType, label: string, value: unknown): void {
  const issue = schema.safeParse(value, { reportInput: true }).error?.issues[0];
  if (!issue) return;
  const place = z.core.toDotPath([label, ...issue.path]);
  if (issue.code === 'unrecognized_keys')
    refuse(`${place}.${issue.keys[0]} is not known.${didYouMean(issue.keys[0], FIELDS)}`);
  refuse(`${place} is ${inspect(issue.input, { depth: 0, breakLength: Infinity })}, but ${issue.message}`);
}

function checkAmong(label: string, given: string | undefined, names: string[], where: string): void {
  if (given === undefined || names.includes(given)) return;
  refuse(`${label} names "${given}", which is not in ${where}.${didYouMean(given, names)}`);
}

export function checkPathArguments(system: PathEquations, options: PathOptions): void {
  check(systemSchema, 'system', system);
  check(optionsSchema, 'options', options);
  const { equations, constants = {} } = system;
  const unknowns = Object.keys(system.start);
  const names = [...unknowns, ...Object.keys(constants)];
  for (const [index, one] of names.entries()) {
    if (!isFormulaName(one))
      refuse(`"${one}" cannot be a name: use letters, digits and _, and no function's name`);
    if (names.indexOf(one) < index) refuse(`"${one}" is in both system.start and system.constants`);
  }
  if (unknowns.length !== equations.length + 1) {
    refuse(
      `system.start has ${unknowns.length} unknowns, but must have ${equations.length + 1}: ` +
        'one for each equation, and the parameter',
    );
  }
  if (equations.join('').length > MOST_CHARACTERS)
    refuse(`system.equations are over ${MOST_CHARACTERS} characters long`);
  checkAmong('system.parameter', system.parameter, unknowns, 'system.start');
  for (const one of Object.keys(system.scales ?? {}))
    checkAmong('system.scales', one, names, 'system.start or system.constants');
  for (const one of options.limits ?? []) checkAmong('options.limits', one, unknowns, 'system.start');
  checkAmong('options.expandIn', options.expandIn, unknowns, 'system.start');
  const { mostSteps = 200, samplesPerStep = 1, order = 20 } = options;
  if (mostSteps * (samplesPerStep + order) * unknowns.length > MOST_NUMBERS) {
    refuse('the path could be too large to keep: lower options.mostSteps or options.samplesPerStep');
  }
  if (!options.folds) return;
  const { constant, from, to } = options.folds;
  checkAmong('options.folds.constant', constant, Object.keys(constants), 'system.constants');
  if (!(from < to)) refuse(`options.folds.from is ${from}, but must be below options.folds.to`);
  if (constants[constant] < from || constants[constant] > to) {
    refuse(
      `options.folds runs from ${from} to ${to}, but must take in the value of "${constant}", ${constants[constant]}`,
    );
  }
}
