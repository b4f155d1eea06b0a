import { Cell, MAX_PORTS } from '../kernels/layout.js';
import type { Contact } from './contact.js';
import type { Terminal } from './terminal.js';

/** A contact as its junction sees it: where its two ends lie in the banks' cells. */
export class Link {
  readonly terminal: Terminal;
  readonly cells: Float64Array;
  readonly port: number;
  /** Absent where the other end is fixed. */
  readonly againstCells: Float64Array | undefined;
  readonly againstPort: number;
  /** By the other links' `index`: how far this one gives way to a force there, in m/N. NaN until asked for. */
  readonly compliances: Float64Array;

  constructor(
    readonly contact: Contact,
    readonly index: number,
    linkCount: number,
  ) {
    this.terminal = contact.terminal;
    this.cells = contact.resonator.bank.cells;
    this.port = contact.port;
    this.againstCells = contact.against?.bank.cells;
    this.againstPort = contact.againstPort;
    this.compliances = new Float64Array(linkCount);
  }

  /** Two contacts feel each other through every resonator on which both have an end. */
  findCompliance(other: Link): void {
    const { cells, againstCells } = this;
    const near = Cell.compliance + this.port * MAX_PORTS;
    const far = Cell.compliance + this.againstPort * MAX_PORTS;
    let compliance = 0;
    if (cells === other.cells) compliance += cells[near + other.port];
    if (cells === other.againstCells) compliance -= cells[near + other.againstPort];
    if (againstCells !== undefined) {
      if (againstCells === other.cells) compliance -= againstCells[far + other.port];
      if (againstCells === other.againstCells) compliance += againstCells[far + other.againstPort];
    }
    this.compliances[other.index] = compliance;
  }

  /** Gives the terminal's force to both ends. */
  push(): void {
    const { force } = this.terminal;
    this.cells[Cell.force + this.port] = force;
    if (this.againstCells !== undefined) this.againstCells[Cell.force + this.againstPort] = -force;
  }
}
