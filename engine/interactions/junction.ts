import type { Context } from '../context.js';
import { Cell } from '../kernels/layout.js';
import { ModalResonator } from '../resonators/modal-resonator.js';
import type { Resonator } from '../resonators/resonator.js';
import { Coaster } from './coaster.js';
import type { Contact } from './contact.js';
import { JointSolver } from './joint-solver.js';
import { Link } from './link.js';

/**
 * Solves all the contacts on a group of joined resonators together with their tensions, one sample at a
 * time, so that the whole stays passive.
 *
 * Tension is the Kirchhoff-Carrier term by scalar auxiliary variable (Russo, Bilbao and Ducceschi 2024,
 * eq. 37). With no shift in the potential, Ψ is proportional to the sum of stretch * q * previous q, and
 * its update keeps it so exactly. It is therefore read from the state and cannot drift. The added
 * tension is modulus * Σ w (next q + previous q), which is linear in the forces and is eliminated first.
 */
export class Junction {
  /** Whether the resonators are stepped with the contacts. Changes only on ticks and notes. */
  coupled = false;
  /** Whether a contact may still bring energy in. */
  excited = false;
  /** Whether it is to be advanced by `coast`, and not together with the others. */
  coasting = false;
  private readonly links: Link[];
  /** Absent for the usual single contact. */
  private readonly joint: JointSolver | undefined;
  private readonly coaster: Coaster | undefined;
  private readonly halfRate: number;

  constructor(
    private readonly context: Context,
    readonly resonators: readonly Resonator[],
    readonly contacts: readonly Contact[],
  ) {
    this.links = contacts.map((contact, index) => new Link(contact, index, contacts.length));
    this.halfRate = context.sampleRateHertz / 2;
    const cells = resonators.map(({ bank }) => bank.cells);
    const steady = resonators.every((resonator) => resonator instanceof ModalResonator);
    const single = contacts.length === 1 && resonators.length === 1;
    this.joint = single ? undefined : new JointSolver(this.links, cells, this.halfRate, steady);
    const gaps = steady && !single && contacts.some(({ gap }) => gap !== undefined);
    this.coaster = gaps ? new Coaster(context.kernels, resonators, this.links) : undefined;
  }

  /** Call after the interactions have been updated. */
  update(): void {
    const { links, joint, coaster } = this;
    let awakeCount = 0;
    this.excited = false;
    for (let index = 0; index < links.length; index++) {
      const link = links[index];
      const { contact } = link;
      const { touching } = contact;
      if (!touching) link.terminal.force = 0;
      link.push();
      if (touching && joint !== undefined) joint.awake[awakeCount] = link;
      if (touching) awakeCount++;
      this.excited ||= touching && contact.excites;
      contact.resonator.setIdle(link.port, !touching);
      contact.against?.setIdle(link.againstPort, !touching);
    }
    this.coupled = awakeCount > 0;
    if (joint !== undefined) {
      joint.awakeCount = awakeCount;
      this.coasting = this.coupled && coaster?.watch(joint.awake, awakeCount) === true;
      if (coaster !== undefined && !this.coasting) coaster.openFrames = 0;
    }
    for (let index = 0; index < links.length; index++) links[index].contact.driven = this.excited;
  }

  /** Call before a run of `solve` and `step`. */
  prepare(): void {
    let changed = false;
    for (let index = 0; index < this.resonators.length; index++) {
      const resonator = this.resonators[index];
      if (resonator.predicted) continue;
      this.context.kernels.predict(resonator.bank.id);
      resonator.predicted = true;
      changed = true;
    }
    if (!changed || this.joint === undefined) return;
    for (let index = 0; index < this.links.length; index++) {
      const { compliances } = this.links[index];
      for (let other = 0; other <= index; other++) compliances[other] = Number.NaN;
    }
  }

  /** Leaves the forces and the tensions in the banks' cells. */
  solve(): void {
    if (this.joint === undefined) this.solveSingle();
    else this.joint.solve();
  }

  /** Steps through contacts, and rings freely between them. It takes `Kernels.stepList` for its own. */
  coast(frames: number): void {
    const { resonators } = this;
    const { kernels } = this.context;
    const coaster = this.coaster as Coaster;
    for (let index = 0; index < resonators.length; index++)
      kernels.stepList[index] = resonators[index].bank.id;
    for (let frame = 0; frame < frames; ) {
      if (coaster.ready) {
        frame = coaster.run(frame, frames);
        continue;
      }
      this.prepare();
      coaster.openFrames = (this.joint as JointSolver).solve() ? 0 : coaster.openFrames + 1;
      kernels.step(resonators.length, frame++);
    }
  }

  /** The usual single contact, at a fraction of the cost of a joint solve. */
  private solveSingle(): void {
    const { cells, contact, terminal } = this.links[0];
    const { halfRate } = this;
    const modulus = cells[Cell.stretchModulus];
    const yielding = modulus > 0 ? modulus / (1 + modulus * cells[Cell.stretchCompliance]) : modulus;
    const cross = cells[Cell.crossCompliance];
    let force = 0;
    const free = (cells[Cell.freeTravel] - yielding * cross * cells[Cell.freeStretch]) * halfRate;
    terminal.displacement = cells[Cell.displacement];
    terminal.freeVelocity = free;
    if (contact.touching && contact.engaged()) {
      const admittance = (cells[Cell.compliance] - yielding * cross * cross) * halfRate;
      terminal.admittance = admittance;
      contact.linearise();
      force = (terminal.sourceNewtons - terminal.resistance * free) / (1 + terminal.resistance * admittance);
      terminal.force = force;
      terminal.velocity = free + admittance * force;
      contact.commit();
    }
    cells[Cell.force] = force;
    cells[Cell.tension] = yielding * (cells[Cell.freeStretch] + cross * force);
  }
}

/** Groups resonators that contacts join, directly or through others. Only while building. */
export function formJunctions(context: Context, resonators: Resonator[], contacts: Contact[]): Junction[] {
  let groups = resonators.map((resonator) => [resonator]);
  for (const { resonator, against } of contacts) {
    const joined = groups.filter((group) =>
      group.some((member) => member === resonator || member === against),
    );
    groups = [...groups.filter((group) => !joined.includes(group)), joined.flat()];
  }
  return groups.map(
    (group) =>
      new Junction(
        context,
        group,
        contacts.filter(({ resonator }) => group.includes(resonator)),
      ),
  );
}
