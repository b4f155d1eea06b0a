/**
 * A part that keeps energy books. Over all the parts, stored + lost - supplied stays zero. Work that
 * passes between an interaction and its resonator is entered by neither, so the sum tests their coupling.
 */
export abstract class EnergeticPart {
  /** Turned to heat or radiated so far. */
  lostJoules = Number.NaN;
  /** Brought in so far: by the player, by a change of parameters, or by a pickup. */
  suppliedJoules = Number.NaN;

  constructor() {
    this.lostJoules = 0;
    this.suppliedJoules = 0;
  }

  /** Not for the audio path. */
  abstract storedJoules(): number;
}

export interface EnergyReport {
  part: string;
  storedJoules: number;
  lostJoules: number;
  suppliedJoules: number;
}

/** Totals the books by part name, and enters what messages and control updates change as supplied. */
export class EnergyAudit {
  private readonly parts: { name: string; part: EnergeticPart; joulesBefore: number }[] = [];

  add(name: string, part: EnergeticPart): void {
    this.parts.push({ name, part, joulesBefore: 0 });
  }

  beforeChange(): void {
    for (const entry of this.parts) entry.joulesBefore = entry.part.storedJoules();
  }

  afterChange(): void {
    for (const { part, joulesBefore } of this.parts)
      part.suppliedJoules += part.storedJoules() - joulesBefore;
  }

  report(): EnergyReport[] {
    const rows = new Map<string, EnergyReport>();
    for (const { name, part } of this.parts) {
      const row = rows.get(name) ?? { part: name, storedJoules: 0, lostJoules: 0, suppliedJoules: 0 };
      row.storedJoules += part.storedJoules();
      row.lostJoules += part.lostJoules;
      row.suppliedJoules += part.suppliedJoules;
      rows.set(name, row);
    }
    return [...rows.values()];
  }
}
