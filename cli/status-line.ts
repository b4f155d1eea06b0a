import { printable } from '../host-bridge/files/printable.js';
import type { SessionStatus } from '../host-bridge/live/session.js';
import { printableLines } from './messages.js';

const CLEAR_TO_END = '\x1b[K';
/** A line that wraps cannot be drawn over, and the terminal adds "^C" to this one. */
const SPARE_COLUMNS = 3;
/** In a log, one status in this many may be written: one in two seconds. */
const LOG_STRIDE = 8;

interface Terminal {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

function describe({
  presets,
  connected,
  voices,
  load,
  latencySeconds,
  dropouts,
  faults,
  shedNotes,
  voicesHeldDown,
}: SessionStatus): string {
  if (!connected) return `no audio device, retrying  dropouts ${dropouts}`;
  return [
    `voices ${String(voices).padEnd(2)}${voicesHeldDown ? ' (limited)' : ''}`,
    `load ${`${Math.round(100 * load)}%`.padEnd(3)}`,
    `latency ${(1000 * latencySeconds).toFixed(1)} ms`,
    `dropouts ${dropouts}`,
    ...(shedNotes > 0 ? [`shed ${shedNotes}`] : []),
    ...(faults > 0 ? [`unstable notes ${faults}`] : []),
    printable(presets.join(' + ')),
  ].join('  ');
}

/** On a terminal, one line that redraws itself below the messages. In a log, a line when something changed. */
export class StatusLine {
  private readonly redraws: boolean;
  private drawn = '';
  private logged = '';
  private sinceLogged = LOG_STRIDE;

  constructor(private readonly terminal: Terminal) {
    this.redraws = terminal.isTTY === true && process.env.TERM !== 'dumb';
  }

  show(status: SessionStatus): void {
    if (this.redraws) {
      this.drawn = describe(status).slice(0, (this.terminal.columns || 80) - SPARE_COLUMNS);
      this.terminal.write(`\r${this.drawn}${CLEAR_TO_END}`);
      return;
    }
    const news = describe({ ...status, load: 0 });
    if (++this.sinceLogged < LOG_STRIDE || news === this.logged) return;
    this.logged = news;
    this.sinceLogged = 0;
    this.terminal.write(`${describe(status)}\n`);
  }

  say(message: string): void {
    const clear = this.drawn ? `\r${CLEAR_TO_END}` : '';
    this.terminal.write(`${clear}${printableLines(message)}\n${this.drawn}`);
  }

  /** Leaves the last status on a line of its own. */
  end(status: SessionStatus): void {
    this.terminal.write(`${this.drawn ? `\r${CLEAR_TO_END}` : ''}${describe(status)}\n`);
    this.drawn = '';
  }
}
