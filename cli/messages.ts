import { printable } from '../host-bridge/files/printable.js';

/** Like `printable`, but keeps line ends. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/** Messages go to stderr, so that stdout holds only results. */
export function say(message: string): void {
  process.stderr.write(`${printableLines(message)}\n`);
}

export function warn(message: string): void {
  say(`warning: ${message}`);
}

export function printResult(text: string): void {
  process.stdout.write(`${printableLines(text)}\n`);
}

/** The escapes that `printable` writes are JSON's own, so the data is unchanged. */
export function printJson(value: unknown): void {
  printResult(JSON.stringify(value, undefined, 2));
}
