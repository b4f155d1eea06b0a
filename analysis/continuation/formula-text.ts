import { InputError } from '../../engine/input-error.js';
import { printable } from '../../host-bridge/files/printable.js';
import { didYouMean } from '../../host-bridge/presets/suggest.js';
import { Formulas, type Operand, type Term } from './taylor.js';

const FUNCTIONS = ['sqrt', 'exp', 'log', 'sin', 'cos', 'tan', 'atan', 'sinh', 'cosh', 'tanh'] as const;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[\p{L}_][\p{L}\p{N}_]*|\*\*|\S/gu;
const MOST_DEPTH = 200;

export const isFormulaName = (name: string): boolean =>
  /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !FUNCTIONS.some((own) => own === name);

const OPERATORS = {
  '+': { method: 'plus', apply: (a: number, b: number) => a + b },
  '-': { method: 'minus', apply: (a: number, b: number) => a - b },
  '*': { method: 'times', apply: (a: number, b: number) => a * b },
  '/': { method: 'over', apply: (a: number, b: number) => a / b },
  '^': { method: 'power', apply: (a: number, b: number) => a ** b },
} as const;

/** Numbers stay numbers, so that an exponent such as (1 + 2) is known to be whole. */
function operate(left: Operand, operator: keyof typeof OPERATORS, right: Operand): Operand {
  const { method, apply } = OPERATORS[operator];
  if (typeof left !== 'number') return left[method](right);
  return typeof right === 'number' ? apply(left, right) : right.constant(left)[method](right);
}

/** Reads arithmetic with the usual precedence, and one optional `=`. The text is never run as code. */
function read(text: string, label: string, names: ReadonlyMap<string, Operand>): Operand {
  const tokens = [...text.matchAll(TOKEN)];
  let [at, depth] = [0, 0];

  function refuse(problem: string): never {
    throw new InputError(printable(`${label} ${problem}`));
  }

  function expected(what: string): never {
    const token = tokens[at];
    refuse(`${token ? `has "${token[0]}" at character ${token.index + 1}` : 'ends'} where ${what} should be`);
  }

  function take<Token extends string>(...wanted: Token[]): Token | undefined {
    const found = wanted.find((one) => one === tokens[at]?.[0]);
    if (found) at++;
    return found;
  }

  function sum(): Operand {
    let value = product();
    for (let sign = take('+', '-'); sign; sign = take('+', '-')) value = operate(value, sign, product());
    return value;
  }

  function product(): Operand {
    let value = factor();
    for (let sign = take('*', '/'); sign; sign = take('*', '/')) value = operate(value, sign, factor());
    return value;
  }

  function factor(): Operand {
    if (++depth > MOST_DEPTH) refuse(`is nested more than ${MOST_DEPTH} deep`);
    const sign = take('+', '-');
    let value = sign ? operate(factor(), '*', sign === '-' ? -1 : 1) : atom();
    if (!sign && take('^', '**')) value = operate(value, '^', factor());
    depth--;
    return value;
  }

  function bracketed(): Operand {
    const value = sum();
    return take(')') ? value : expected('an operator or ")"');
  }

  function atom(): Operand {
    if (take('(')) return bracketed();
    const name = take(...FUNCTIONS);
    if (name) {
      const argument = take('(') ? bracketed() : expected('"("');
      return typeof argument === 'number' ? Math[name](argument) : argument[name]();
    }
    const word = tokens[at]?.[0] ?? '';
    const value = /^\.?\d/.test(word)
      ? Number(word)
      : (names.get(word) ?? (word === 'pi' ? Math.PI : undefined));
    if (value === undefined) {
      if (!isFormulaName(word)) expected('a number, a name or "("');
      if (tokens[at + 1]?.[0] === '(')
        refuse(`calls "${word}", but the functions are ${FUNCTIONS.join(', ')}`);
      refuse(`uses "${word}", which has no value.${didYouMean(word, [...names.keys()])}`);
    }
    at++;
    return value;
  }

  const left = sum();
  const whole = take('=') ? operate(left, '-', sum()) : left;
  return at < tokens.length ? expected('an operator') : whole;
}

/**
 * Formulas from text, in some unknowns and constants.
 * @param texts Each under the label by which a message should call it.
 * @throws InputError for one that cannot be read, or that has no unknown in it.
 */
export function formulasFromText(
  texts: readonly (readonly [label: string, text: string])[],
  unknowns: readonly string[],
  constants: Readonly<Record<string, number>>,
): Formulas {
  return new Formulas(unknowns.length, (terms) => {
    const names = new Map<string, Operand>(Object.entries(constants));
    for (const [index, name] of unknowns.entries()) names.set(name, terms[index]);
    return texts.map(([label, text]): Term => {
      const value = read(text, label, names);
      if (typeof value === 'number') throw new InputError(`${label} has no unknown in it`);
      return value;
    });
  });
}
