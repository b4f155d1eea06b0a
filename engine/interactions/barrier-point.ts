import { Collision } from './collision.js';
import { Contact } from './contact.js';
import type { InteractionSetup } from './interaction.js';

/** One point of a `Barrier`. */
export class BarrierPoint extends Contact {
  readonly collision: Collision;
  /** Given to `settle`: the squeeze at rest. Below zero, a gap. */
  restMetres = Number.NaN;
  /** The largest displacement, either way, since the barrier last zeroed this. */
  swingMetres = Number.NaN;
  /** The force and ψ at rest. Displacements count from where that force has brought the resonators. */
  private preloadNewtons = Number.NaN;
  private restRoot = Number.NaN;
  private travelledMetres = Number.NaN;
  private previousMetres = Number.NaN;
  private fresh = true;

  /** `side` is 1 if a positive displacement runs into the barrier, else -1. */
  constructor(
    setup: InteractionSetup,
    private readonly side: number,
  ) {
    super(setup);
    this.collision = new Collision(setup.context.stepSeconds);
    this.clear();
  }

  clear(): void {
    this.touching = false;
    this.fresh = true;
    this.collision.rootEnergy = 0;
    this.restRoot = 0;
    this.preloadNewtons = 0;
    this.travelledMetres = 0;
    this.swingMetres = 0;
    this.terminal.force = 0;
  }

  /** Takes up a new shape or law. A barrier that moves into the resonator does not throw it off. */
  settle(): void {
    const { collision, restMetres } = this;
    collision.tune();
    const root = restMetres > 0 ? collision.rootScale * restMetres ** collision.rootExponent : 0;
    collision.rootEnergy = Math.max(collision.rootEnergy + root - this.restRoot, 0);
    this.restRoot = root;
    this.preloadNewtons = restMetres > 0 ? (collision.rootExponent * root * root) / restMetres : 0;
  }

  override engaged(): boolean {
    const { collision, side } = this;
    const { displacement } = this.terminal;
    const freeTravel = this.terminal.freeVelocity * this.context.stepSeconds;
    if (this.fresh) this.previousMetres = displacement - freeTravel;
    this.fresh = false;
    const squeeze = this.restMetres + (side * (displacement + this.previousMetres)) / 2;
    collision.squeezeMetres = squeeze;
    this.previousMetres = displacement;
    if (Math.abs(displacement) > this.swingMetres) this.swingMetres = Math.abs(displacement);
    return squeeze > 0 || squeeze + side * freeTravel > 0 || collision.rootEnergy > 0 || this.restRoot > 0;
  }

  linearise(): void {
    const { collision, side, preloadNewtons } = this;
    collision.freeSpeed = side * this.terminal.freeVelocity + this.terminal.admittance * preloadNewtons;
    collision.admittance = this.terminal.admittance;
    collision.linearise();
    this.terminal.sourceNewtons = side * (preloadNewtons - collision.restNewtons);
    this.terminal.resistance = collision.resistance;
  }

  commit(): void {
    const { collision } = this;
    collision.speed = this.side * this.terminal.velocity;
    collision.commit();
    this.lostJoules += collision.heatJoules;
    this.travelledMetres += collision.speed * this.context.stepSeconds;
  }

  storedJoules(): number {
    const { rootEnergy } = this.collision;
    const spring = ((rootEnergy - this.restRoot) * (rootEnergy + this.restRoot)) / 2;
    return spring - this.preloadNewtons * this.travelledMetres;
  }
}
