import { Cell } from '../kernels/layout.js';
import { LinearSystem } from './linear-system.js';
import type { Link } from './link.js';

/** Stands for no resistance, whose inverse the symmetric system could not hold. */
const LEAST_RESISTANCE = 1e-40;

/** One sample of a junction with several contacts or resonators. */
export class JointSolver {
  /** The contacts that touched at the last tick: the first `awakeCount`. */
  readonly awake: Link[];
  awakeCount = 0;
  /** The contacts that take part in this sample. The arrays below follow this list. */
  private readonly engaged: Link[];
  private readonly freeVelocities: Float64Array;
  private readonly lastForces: Float64Array;
  private readonly admittances: Float64Array;
  /** For each stretched resonator in turn: each contact's cross compliance there. */
  private readonly crosses: Float64Array;
  /** For each resonator: newtons of tension for a unit of stretch, once the modes have given way. */
  private readonly yieldings: Float64Array;
  private readonly system: LinearSystem;
  private stretched = false;

  /** `steady` says that the compliances change only when the banks are predicted afresh. */
  constructor(
    links: Link[],
    private readonly cells: Float64Array[],
    private readonly halfRate: number,
    private readonly steady: boolean,
  ) {
    const count = links.length;
    this.awake = [...links];
    this.engaged = [...links];
    this.freeVelocities = new Float64Array(count);
    this.lastForces = new Float64Array(count);
    this.admittances = new Float64Array(count * count);
    this.crosses = new Float64Array(count * cells.length);
    this.yieldings = new Float64Array(cells.length);
    this.system = new LinearSystem(count);
  }

  /** Returns whether any contact took part. */
  solve(): boolean {
    this.startTensions();
    const count = this.findEngaged();
    if (count === 0) return false;
    this.gatherAdmittances(count);
    if (this.stretched) this.yieldToTensions(count);
    this.gatherLaws(count);
    // Passive resonators and passive laws make the matrix positive definite.
    this.system.solveSymmetric(count);
    this.apply(count);
    if (this.stretched) this.finishTensions(count);
    return true;
  }

  /** The tensions that there would be with no force. */
  private startTensions(): void {
    this.stretched = false;
    for (let index = 0; index < this.cells.length; index++) {
      const cells = this.cells[index];
      const modulus = cells[Cell.stretchModulus];
      if (modulus > 0) {
        const yielding = modulus / (1 + modulus * cells[Cell.stretchCompliance]);
        this.yieldings[index] = yielding;
        cells[Cell.tension] = yielding * cells[Cell.freeStretch];
        this.stretched = true;
      } else cells[Cell.tension] = 0;
    }
  }

  private findEngaged(): number {
    const { awake, awakeCount, stretched, halfRate } = this;
    let count = 0;
    for (let index = 0; index < awakeCount; index++) {
      const link = awake[index];
      const { contact, terminal, cells, port, againstCells, againstPort } = link;
      let displacement = cells[Cell.displacement + port];
      let travel = cells[Cell.freeTravel + port];
      if (stretched) travel -= cells[Cell.tension] * cells[Cell.crossCompliance + port];
      if (againstCells !== undefined) {
        displacement -= againstCells[Cell.displacement + againstPort];
        travel -= againstCells[Cell.freeTravel + againstPort];
        if (stretched)
          travel += againstCells[Cell.tension] * againstCells[Cell.crossCompliance + againstPort];
      }
      terminal.displacement = displacement;
      terminal.freeVelocity = travel * halfRate;
      if (contact.touching && contact.engaged()) {
        this.freeVelocities[count] = travel * halfRate;
        this.lastForces[count] = terminal.force;
        this.engaged[count++] = link;
      } else if (terminal.force !== 0) {
        terminal.force = 0;
        link.push();
      }
    }
    return count;
  }

  private gatherAdmittances(count: number): void {
    const { engaged, admittances, steady, halfRate } = this;
    for (let row = 0; row < count; row++) {
      const link = engaged[row];
      const { compliances } = link;
      for (let column = 0; column <= row; column++) {
        const { index } = engaged[column];
        if (!steady || Number.isNaN(compliances[index])) link.findCompliance(engaged[column]);
        const admittance = compliances[index] * halfRate;
        admittances[row * count + column] = admittance;
        admittances[column * count + row] = admittance;
      }
    }
  }

  /** A force that stretches a resonator meets its tension, and so moves every contact on it less. */
  private yieldToTensions(count: number): void {
    const { engaged, admittances, crosses } = this;
    for (let index = 0; index < this.cells.length; index++) {
      const cells = this.cells[index];
      if (!(cells[Cell.stretchModulus] > 0)) continue;
      const first = index * count;
      for (let row = 0; row < count; row++) {
        const link = engaged[row];
        let cross = link.cells === cells ? cells[Cell.crossCompliance + link.port] : 0;
        if (link.againstCells === cells) cross -= cells[Cell.crossCompliance + link.againstPort];
        crosses[first + row] = cross;
      }
      for (let row = 0; row < count; row++) {
        const yielded = this.yieldings[index] * crosses[first + row] * this.halfRate;
        for (let column = 0; yielded !== 0 && column < count; column++)
          admittances[row * count + column] -= yielded * crosses[first + column];
      }
    }
  }

  /** Sets up (1 / resistances + admittances) forces = sources / resistances - free velocities. */
  private gatherLaws(count: number): void {
    const { engaged, admittances, freeVelocities, lastForces } = this;
    const { matrix, vector, stride } = this.system;
    for (let row = 0; row < count; row++) {
      const { contact, terminal } = engaged[row];
      // For its estimate, each contact takes the others to go on as they did.
      let free = freeVelocities[row];
      for (let other = 0; other < row; other++) {
        const admittance = admittances[row * count + other];
        matrix[row * stride + other] = admittance;
        free += admittance * lastForces[other];
      }
      for (let other = row + 1; other < count; other++)
        free += admittances[row * count + other] * lastForces[other];
      const own = admittances[row * count + row];
      terminal.freeVelocity = free;
      terminal.admittance = own;
      contact.linearise();
      const mobility = 1 / (terminal.resistance + LEAST_RESISTANCE);
      vector[row] = terminal.sourceNewtons * mobility - freeVelocities[row];
      matrix[row * stride + row] = own + mobility;
    }
  }

  private apply(count: number): void {
    const { engaged, admittances, freeVelocities } = this;
    const forces = this.system.vector;
    for (let row = 0; row < count; row++) {
      const link = engaged[row];
      let velocity = freeVelocities[row];
      for (let column = 0; column < count; column++)
        velocity += admittances[row * count + column] * forces[column];
      link.terminal.force = forces[row];
      link.terminal.velocity = velocity;
      link.contact.commit();
      link.push();
    }
  }

  private finishTensions(count: number): void {
    const forces = this.system.vector;
    for (let index = 0; index < this.cells.length; index++) {
      const cells = this.cells[index];
      if (!(cells[Cell.stretchModulus] > 0)) continue;
      let stretch = 0;
      for (let row = 0; row < count; row++) stretch += this.crosses[index * count + row] * forces[row];
      cells[Cell.tension] += this.yieldings[index] * stretch;
    }
  }
}
