import type { Context } from '../context.js';
import { Cell, MAX_PORTS } from '../kernels/layout.js';
import type { Resonator } from '../resonators/resonator.js';
import type { Contact } from './interaction.js';

/**
 * Solves all the contacts on one resonator together with its tension, one sample at a time.
 *
 * Tension is the Kirchhoff-Carrier term by scalar auxiliary variable (Russo, Bilbao and Ducceschi 2024,
 * eq. 37). With no shift in the potential, Ψ is proportional to the sum of stretch * q * previous q, and
 * its update keeps it so exactly. It is therefore read from the state and cannot drift. The added
 * tension is modulus * Σ w (next q + previous q), which is linear in the forces and is eliminated first.
 */
export class Junction {
  /** In port order. */
  readonly contacts: Contact[] = [];
  /** Whether the resonator is stepped with its contacts. Changes only on ticks and notes. */
  coupled = false;
  private readonly cells: Float64Array;
  private readonly freeVelocities = new Float64Array(MAX_PORTS);
  private readonly admittances = new Float64Array(MAX_PORTS * MAX_PORTS);
  private readonly matrix = new Float64Array(MAX_PORTS * MAX_PORTS);

  constructor(
    private readonly context: Context,
    readonly resonator: Resonator,
  ) {
    this.cells = resonator.bank.cells;
  }

  updateCoupling(): void {
    this.coupled = false;
    for (let port = 0; port < this.contacts.length; port++) this.coupled ||= this.contacts[port].touching;
  }

  /** Call before a run of `solve` and `step`. */
  prepare(): void {
    if (!this.resonator.predicted) this.context.kernels.predict(this.resonator.bank.id);
    this.resonator.predicted = true;
  }

  /** Leaves the forces and the tension in the bank's cells. */
  solve(): void {
    if (this.contacts.length === 1) this.solveOne();
    else this.solveMany();
  }

  /** `solveMany` for the usual single contact, at a fraction of its cost. */
  private solveOne(): void {
    const { cells } = this;
    const contact = this.contacts[0];
    const modulus = cells[Cell.stretchModulus];
    const yielding = modulus / (1 + modulus * cells[Cell.stretchCompliance]);
    const cross = cells[Cell.crossCompliance];
    let force = 0;
    if (contact.touching) {
      const halfRate = this.context.sampleRateHertz / 2;
      const free = (cells[Cell.freeTravel] - yielding * cross * cells[Cell.freeStretch]) * halfRate;
      const admittance = (cells[Cell.compliance] - yielding * cross * cross) * halfRate;
      contact.displacement = cells[Cell.displacement];
      contact.freeVelocity = free;
      contact.admittance = admittance;
      contact.linearise();
      force = (contact.sourceNewtons - contact.resistance * free) / (1 + contact.resistance * admittance);
      contact.force = force;
      contact.velocity = free + admittance * force;
      contact.commit();
    }
    cells[Cell.force] = force;
    cells[Cell.tension] = yielding * (cells[Cell.freeStretch] + cross * force);
  }

  private solveMany(): void {
    const { cells, contacts, freeVelocities, admittances } = this;
    const count = contacts.length;
    const halfRate = this.context.sampleRateHertz / 2;
    const modulus = cells[Cell.stretchModulus];
    const yielding = modulus / (1 + modulus * cells[Cell.stretchCompliance]);
    for (let row = 0; row < count; row++) {
      const relief = yielding * cells[Cell.crossCompliance + row];
      freeVelocities[row] = (cells[Cell.freeTravel + row] - relief * cells[Cell.freeStretch]) * halfRate;
      for (let column = 0; column < count; column++) {
        const at = row * MAX_PORTS + column;
        admittances[at] =
          (cells[Cell.compliance + at] - relief * cells[Cell.crossCompliance + column]) * halfRate;
      }
    }
    this.gatherLaws();
    this.eliminate();
    let stretch = cells[Cell.freeStretch];
    for (let row = 0; row < count; row++) {
      const contact = contacts[row];
      contact.force = cells[Cell.force + row];
      contact.velocity = freeVelocities[row];
      for (let column = 0; column < count; column++) {
        contact.velocity += admittances[row * MAX_PORTS + column] * cells[Cell.force + column];
      }
      stretch += cells[Cell.crossCompliance + row] * contact.force;
      if (contact.touching) contact.commit();
    }
    cells[Cell.tension] = yielding * stretch;
  }

  /** Sets up (1 + resistance * admittances) forces = sources - resistance * free velocities. */
  private gatherLaws(): void {
    const { cells, contacts, freeVelocities, admittances, matrix } = this;
    for (let row = 0; row < contacts.length; row++) {
      const contact = contacts[row];
      contact.sourceNewtons = 0;
      contact.resistance = 0;
      if (contact.touching) {
        contact.displacement = cells[Cell.displacement + row];
        contact.admittance = admittances[row * MAX_PORTS + row];
        // For its estimate, each contact takes the others to go on as they did.
        contact.freeVelocity = freeVelocities[row];
        for (let other = 0; other < contacts.length; other++) {
          if (other !== row)
            contact.freeVelocity += admittances[row * MAX_PORTS + other] * contacts[other].force;
        }
        contact.linearise();
      }
      cells[Cell.force + row] = contact.sourceNewtons - contact.resistance * freeVelocities[row];
      for (let column = 0; column < contacts.length; column++) {
        const at = row * MAX_PORTS + column;
        matrix[at] = (row === column ? 1 : 0) + contact.resistance * admittances[at];
      }
    }
  }

  /** Gauss-Jordan. A passive resonator and passive laws make every pivot at least 1. */
  private eliminate(): void {
    const { cells, matrix } = this;
    const count = this.contacts.length;
    for (let pivot = 0; pivot < count; pivot++) {
      for (let row = 0; row < count; row++) {
        if (row === pivot) continue;
        const factor = matrix[row * MAX_PORTS + pivot] / matrix[pivot * MAX_PORTS + pivot];
        for (let column = pivot; column < count; column++) {
          matrix[row * MAX_PORTS + column] -= factor * matrix[pivot * MAX_PORTS + column];
        }
        cells[Cell.force + row] -= factor * cells[Cell.force + pivot];
      }
    }
    for (let row = 0; row < count; row++) cells[Cell.force + row] /= matrix[row * MAX_PORTS + row];
  }
}
