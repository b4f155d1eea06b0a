import type { Context } from '../context.js';
import { Cell, MAX_PORTS } from '../kernels/layout.js';
import type { Resonator } from '../resonators/resonator.js';
import type { Contact } from './contact.js';
import { LinearSystem } from './linear-system.js';
import type { Terminal } from './terminal.js';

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
  private readonly single: boolean;
  private readonly terminals: Terminal[];
  private readonly cells: Float64Array[];
  /** For each resonator: newtons of tension for a unit of stretch, once the modes have given way. */
  private readonly yieldings: Float64Array;
  /** Two ends for each contact: the resonator's index, or -1 for none, and its port. */
  private readonly endResonators: Int32Array;
  private readonly endPorts: Int32Array;
  /** The contacts that take part in this sample. The arrays below follow this list. */
  private readonly engaged: Int32Array;
  private readonly freeVelocities: Float64Array;
  private readonly admittances: Float64Array;
  private readonly system: LinearSystem;

  constructor(
    private readonly context: Context,
    readonly resonators: readonly Resonator[],
    readonly contacts: readonly Contact[],
  ) {
    const count = contacts.length;
    const ends = contacts.flatMap(({ resonator, against }) => [resonator, against]);
    this.single = count === 1 && resonators.length === 1;
    this.terminals = contacts.map(({ terminal }) => terminal);
    this.cells = resonators.map(({ bank }) => bank.cells);
    this.yieldings = new Float64Array(resonators.length);
    this.endResonators = Int32Array.from(ends, (end) => (end ? resonators.indexOf(end) : -1));
    this.endPorts = Int32Array.from(contacts.flatMap(({ port, againstPort }) => [port, againstPort]));
    this.engaged = new Int32Array(count);
    this.freeVelocities = new Float64Array(count);
    this.admittances = new Float64Array(count * count);
    this.system = new LinearSystem(count);
  }

  /** Call after the interactions have been updated. */
  update(): void {
    this.coupled = false;
    this.excited = false;
    for (let index = 0; index < this.contacts.length; index++) {
      const contact = this.contacts[index];
      if (!contact.touching) this.terminals[index].force = 0;
      this.coupled ||= contact.touching;
      this.excited ||= contact.touching && contact.excites;
    }
    for (let index = 0; index < this.contacts.length; index++) this.contacts[index].driven = this.excited;
  }

  /** Call before a run of `solve` and `step`. */
  prepare(): void {
    for (let index = 0; index < this.resonators.length; index++) {
      const resonator = this.resonators[index];
      if (!resonator.predicted) this.context.kernels.predict(resonator.bank.id);
      resonator.predicted = true;
    }
  }

  /** Leaves the forces and the tensions in the banks' cells. */
  solve(): void {
    if (this.single) {
      this.solveSingle();
      return;
    }
    this.startSample();
    const count = this.findEngaged();
    this.gatherAdmittances(count);
    this.gatherLaws(count);
    // Passive resonators and passive laws make every pivot at least 1.
    this.system.solve(count);
    this.apply(count);
  }

  /** The same for the usual single contact, at a fraction of the cost. */
  private solveSingle(): void {
    const cells = this.cells[0];
    const contact = this.contacts[0];
    const terminal = this.terminals[0];
    const modulus = cells[Cell.stretchModulus];
    const yielding = modulus / (1 + modulus * cells[Cell.stretchCompliance]);
    const cross = cells[Cell.crossCompliance];
    let force = 0;
    const halfRate = this.context.sampleRateHertz / 2;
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

  /** The tensions that there would be with no force. */
  private startSample(): void {
    for (let index = 0; index < this.cells.length; index++) {
      const cells = this.cells[index];
      const modulus = cells[Cell.stretchModulus];
      this.yieldings[index] = modulus / (1 + modulus * cells[Cell.stretchCompliance]);
      cells[Cell.tension] = this.yieldings[index] * cells[Cell.freeStretch];
    }
  }

  private findEngaged(): number {
    const { endResonators, endPorts } = this;
    const halfRate = this.context.sampleRateHertz / 2;
    let count = 0;
    for (let index = 0; index < this.contacts.length; index++) {
      const contact = this.contacts[index];
      const terminal = this.terminals[index];
      let displacement = 0;
      let travel = 0;
      for (let end = 2 * index, sign = 1; sign >= -1 && endResonators[end] >= 0; end++, sign -= 2) {
        const cells = this.cells[endResonators[end]];
        const port = endPorts[end];
        cells[Cell.force + port] = 0;
        displacement += sign * cells[Cell.displacement + port];
        travel +=
          sign * (cells[Cell.freeTravel + port] - cells[Cell.tension] * cells[Cell.crossCompliance + port]);
      }
      terminal.displacement = displacement;
      terminal.freeVelocity = travel * halfRate;
      if (contact.touching && contact.engaged()) {
        this.freeVelocities[count] = travel * halfRate;
        this.engaged[count++] = index;
      } else terminal.force = 0;
    }
    return count;
  }

  /** Two contacts feel each other through every resonator on which both have an end. */
  private gatherAdmittances(count: number): void {
    const { endResonators, endPorts, engaged, admittances } = this;
    const halfRate = this.context.sampleRateHertz / 2;
    for (let row = 0; row < count; row++) {
      for (let column = 0; column <= row; column++) admittances[row * count + column] = 0;
      for (let end = 2 * engaged[row], sign = 1; sign >= -1 && endResonators[end] >= 0; end++, sign -= 2) {
        const resonator = endResonators[end];
        const cells = this.cells[resonator];
        const compliances = Cell.compliance + endPorts[end] * MAX_PORTS;
        const yielded = this.yieldings[resonator] * cells[Cell.crossCompliance + endPorts[end]];
        for (let column = 0; column <= row; column++) {
          const near = 2 * engaged[column];
          const same = endResonators[near] === resonator;
          if (!same && endResonators[near + 1] !== resonator) continue;
          const port = endPorts[same ? near : near + 1];
          const compliance = cells[compliances + port] - yielded * cells[Cell.crossCompliance + port];
          admittances[row * count + column] += (same ? sign : -sign) * compliance * halfRate;
        }
      }
      for (let column = 0; column < row; column++)
        admittances[column * count + row] = admittances[row * count + column];
    }
  }

  /** Sets up (1 + resistance * admittances) forces = sources - resistance * free velocities. */
  private gatherLaws(count: number): void {
    const { contacts, terminals, engaged, admittances, freeVelocities } = this;
    const { matrix, vector, stride } = this.system;
    for (let row = 0; row < count; row++) {
      const terminal = terminals[engaged[row]];
      // For its estimate, each contact takes the others to go on as they did.
      let free = freeVelocities[row];
      for (let other = 0; other < count; other++) {
        if (other !== row) free += admittances[row * count + other] * terminals[engaged[other]].force;
      }
      terminal.freeVelocity = free;
      terminal.admittance = admittances[row * count + row];
      contacts[engaged[row]].linearise();
      const { resistance } = terminal;
      vector[row] = terminal.sourceNewtons - resistance * freeVelocities[row];
      for (let column = 0; column < count; column++) {
        matrix[row * stride + column] = resistance * admittances[row * count + column];
      }
      matrix[row * stride + row] += 1;
    }
  }

  private apply(count: number): void {
    const { endResonators, endPorts, admittances } = this;
    const forces = this.system.vector;
    for (let row = 0; row < count; row++) {
      const index = this.engaged[row];
      const terminal = this.terminals[index];
      let velocity = this.freeVelocities[row];
      for (let column = 0; column < count; column++)
        velocity += admittances[row * count + column] * forces[column];
      terminal.force = forces[row];
      terminal.velocity = velocity;
      this.contacts[index].commit();
      for (let end = 2 * index, sign = 1; sign >= -1 && endResonators[end] >= 0; end++, sign -= 2) {
        const cells = this.cells[endResonators[end]];
        const force = sign * forces[row];
        cells[Cell.force + endPorts[end]] = force;
        cells[Cell.tension] +=
          this.yieldings[endResonators[end]] * cells[Cell.crossCompliance + endPorts[end]] * force;
      }
    }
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
