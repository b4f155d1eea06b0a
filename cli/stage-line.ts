import { printable } from '../host-bridge/files/printable.js';

const CLEAR_LINE = '\r\x1b[K';
const LOG_MILLISECONDS = 2000;

/** Progress through named stages: one line that redraws itself on a terminal, and a few lines in a log. */
export class StageLine {
  private shown = '';
  private loggedAt = -Infinity;
  private readonly loggedStages = new Set<string>();

  constructor(private readonly logs = true) {}

  show(share: number, stage: string): void {
    const { stderr } = process;
    const line = printable(`${String(Math.floor(100 * Math.min(share, 1))).padStart(3)}%  ${stage}`);
    if (line === this.shown) return;
    this.shown = line;
    if (stderr.isTTY) stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
    else if (this.logs && this.isDue(stage)) stderr.write(`${line}\n`);
  }

  clear(): void {
    if (process.stderr.isTTY && this.shown) process.stderr.write(CLEAR_LINE);
    this.shown = '';
  }

  /** Shows the progress of `work`, and clears it however that ends. */
  follow<Result>(work: (onProgress: (share: number, stage: string) => void) => Result): Result {
    try {
      return work((share, stage) => this.show(share, stage));
    } finally {
      this.clear();
    }
  }

  private isDue(stage: string): boolean {
    // A stage that counts its steps is still one stage.
    const words = stage.replace(/[^\p{L}]/gu, '');
    if (this.loggedStages.has(words) && performance.now() - this.loggedAt < LOG_MILLISECONDS) return false;
    this.loggedStages.add(words);
    this.loggedAt = performance.now();
    return true;
  }
}
