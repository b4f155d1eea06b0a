const REDRAW_MILLISECONDS = 100;
const LONGEST_BAR = 40;
const CLEAR_TO_END = '\x1b[K';

/** Minutes and seconds, as in 3:07. */
function clock(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
}

interface Terminal {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

/** One line that redraws itself on a terminal, and writes nothing to a file or pipe. */
export class ProgressBar {
  private drawnAt: number | undefined;

  constructor(private readonly terminal: Terminal) {}

  update(seconds: number, totalSeconds: number): void {
    const now = performance.now();
    if (!this.terminal.isTTY || now - (this.drawnAt ?? -Infinity) < REDRAW_MILLISECONDS) return;
    this.drawnAt = now;
    const fraction = seconds < totalSeconds ? seconds / totalSeconds : 1;
    const place = seconds > totalSeconds ? 'ringing out' : `of ${clock(totalSeconds)}`;
    const text = `${String(Math.floor(100 * fraction)).padStart(3)}%  ${clock(seconds)} ${place}`;
    // A line that reaches the last column wraps, and could not be drawn over.
    const room = (this.terminal.columns || 80) - 1;
    const width = Math.max(0, Math.min(LONGEST_BAR, room - text.length - '[] '.length));
    const bar = '#'.repeat(Math.floor(fraction * width)).padEnd(width, '-');
    this.terminal.write(`\r${`[${bar}] ${text}`.slice(0, room)}${CLEAR_TO_END}`);
  }

  clear(): void {
    if (this.drawnAt !== undefined) this.terminal.write(`\r${CLEAR_TO_END}`);
    this.drawnAt = undefined;
  }
}
