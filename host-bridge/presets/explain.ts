import type { z } from 'zod';
import { presetSchema } from '../../engine/instrument/schema.js';
import {
  choicesOf,
  describeRules,
  eitherOf,
  narrow,
  type Rule,
  rulesAt,
  rulesOf,
  valueAt,
} from './field-rules.js';
import { PresetError, type PresetProblem } from './preset-error.js';
import { type FieldPath, fieldName, isObject, type JsonObject, type PresetSource } from './source.js';
import { closest, didYouMean } from './suggest.js';

type Issue = z.core.$ZodIssue;

/** Bounds the work on a file that is wrong all through. */
const PROBLEM_LIMIT = 100;
const LISTED_CHOICES = 16;

/** Replaces "fits no form of the union" by the complaints of the form that has the value's type. */
function withinUnions(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const isWrongType = ({ code, path }: Issue): boolean =>
    path.length === 0 && (code === 'invalid_type' || code === 'invalid_value');
  const fitting = issue.errors.filter((issues) => !issues.some(isWrongType));
  const [nearest] = fitting.sort((a, b) => a.length - b.length);
  if (!nearest) return [issue];
  return nearest.flatMap((inner) => withinUnions({ ...inner, path: [...issue.path, ...inner.path] }));
}

const sentence = (text: string): string => (/[.?]$/.test(text) ? text : `${text}.`);

/** Words the schema's complaints about merged data, each against the file that holds the value. */
class Explanation {
  /** Fields whose absence a misspelling already explains. */
  private readonly misspelt = new Set<string>();

  constructor(
    private readonly data: JsonObject,
    private readonly chain: readonly PresetSource[],
    private readonly rules: Rule,
  ) {}

  unknownField(holder: FieldPath, key: string): PresetProblem {
    const fields = this.fieldsOf(holder);
    const meant = closest(key, fields);
    if (meant) this.misspelt.add(fieldName([...holder, meant]));
    const hint = meant ? didYouMean(key, fields) : ` The fields here are ${fields.join(', ')}.`;
    return this.problem([...holder, key], `is not a known field.${hint}`);
  }

  badValue(issue: Issue): PresetProblem[] {
    const field = issue.path as FieldPath;
    if (issue.code === 'custom') return [this.brokenRule(issue, field)];
    if (issue.code === 'invalid_key') {
      const holder = field.slice(0, -1);
      if (this.fieldsOf(holder).length > 0) return [this.unknownField(holder, String(field.at(-1)))];
      return [this.problem(field, `has a name that ${sentence(issue.issues[0].message)}`)];
    }
    const rules = rulesAt(this.rules, this.data, field);
    const allowed = describeRules(rules);
    const value = valueAt(this.data, field);
    if (value === undefined) {
      if (this.misspelt.has(fieldName(field))) return [];
      return [this.problem(field, `is missing.${allowed && ` It must be ${allowed}.`}`)];
    }
    const demand =
      allowed && issue.code !== 'invalid_format'
        ? `, but must be ${allowed}.`
        : `: ${sentence(issue.message)}`;
    return [this.problem(field, `is ${this.quote(field)}${demand}${didYouMean(value, choicesOf(rules))}`)];
  }

  /** A rule across fields, such as that a name refers to a part. Its message follows the field's name. */
  private brokenRule({ message, params }: z.core.$ZodIssueCustom, field: FieldPath): PresetProblem {
    const choices: string[] = params?.choices ?? [];
    const listed =
      choices.length > 0 && choices.length <= LISTED_CHOICES
        ? ` Choose ${eitherOf(choices.map((choice) => `"${choice}"`))}.`
        : '';
    const value = valueAt(this.data, field);
    const shown = value !== undefined && !isObject(value) ? `is ${this.quote(field)}, but ` : '';
    return this.problem(field, shown + sentence(message) + (didYouMean(params?.value, choices) || listed));
  }

  /** None for an object whose names are the author's to choose. */
  private fieldsOf(holder: FieldPath): string[] {
    const rules = narrow(rulesAt(this.rules, this.data, holder), valueAt(this.data, holder));
    const fields = rules.flatMap((rule) =>
      rule.properties ? Object.keys(rule.properties) : choicesOf([rule.propertyNames ?? {}]),
    );
    return holder.length === 0 && fields.includes('parts') ? [...fields, 'extends'] : fields;
  }

  private quote(field: FieldPath): string {
    return this.sourceOf(field).quote(field);
  }

  private problem(field: FieldPath, predicate: string): PresetProblem {
    return this.sourceOf(field).problem(field, `${fieldName(field) || 'the file'} ${predicate}`);
  }

  /** The last word on a field is that of the first file that has it, or has what should hold it. */
  private sourceOf(field: FieldPath): PresetSource {
    if (valueAt(this.data, field) === undefined) return this.sourceOf(field.slice(0, -1));
    return this.chain.find((source) => source.has(field)) ?? this.chain[0];
  }
}

export function explainIssues(
  issues: readonly Issue[],
  data: JsonObject,
  chain: readonly PresetSource[],
  schema: z.ZodType = presetSchema,
): PresetError {
  const explanation = new Explanation(data, chain, rulesOf(schema));
  const leaves = issues.flatMap(withinUnions).slice(0, PROBLEM_LIMIT);
  const unknown = leaves.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys
          .slice(0, PROBLEM_LIMIT)
          .map((key) => explanation.unknownField(issue.path as FieldPath, key))
      : [],
  );
  const bad = leaves.flatMap((issue) =>
    issue.code === 'unrecognized_keys' ? [] : explanation.badValue(issue),
  );
  const distinct = new Map([...unknown, ...bad].map((problem) => [problem.message, problem]));
  const depth = ({ file }: PresetProblem): number => chain.findIndex(({ path }) => path === file);
  return new PresetError(
    [...distinct.values()].sort((a, b) => depth(a) - depth(b) || a.line - b.line || a.column - b.column),
  );
}
