import type { Cell, Report } from './study.js';

const SIGNIFICANT_DIGITS = 12;

function cellText(cell: Cell | undefined): string {
  if (typeof cell === 'number')
    return Number.isFinite(cell) ? String(Number(cell.toPrecision(SIGNIFICANT_DIGITS))) : '';
  // A spreadsheet would run text that starts like a formula.
  const text = String(cell ?? '').replace(/^[=+\-@\t\r]/, "'$&");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvText(rows: Report['rows']): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return lines.map((cells) => `${cells.map(cellText).join(',')}\n`).join('');
}
