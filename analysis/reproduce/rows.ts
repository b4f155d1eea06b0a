import type { Case } from './case.js';
import type { Result } from './run.js';

interface Row extends Case {
  source: string;
  ok: boolean;
}

export function rowsOf({ source, cases }: Result): Row[] {
  return cases.map(({ case: name, expected, measured, tolerance }) => ({
    source,
    case: name,
    expected,
    measured,
    tolerance,
    ok: Math.abs(measured - expected) <= tolerance,
  }));
}

function formatNumber(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size > 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/** Expected, measured and tolerance, with enough digits to show a fiftieth of the tolerance. */
export function formatFigures({ expected, measured, tolerance }: Case): string[] {
  const wanted = Math.ceil(Math.log10(Math.abs(measured) / tolerance)) + 2;
  const digits = Math.min(Math.max(wanted || 0, 3), 10);
  return [formatNumber(expected, digits), formatNumber(measured, digits), formatNumber(tolerance, 2)];
}
