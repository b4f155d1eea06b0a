import { Collision } from './collision.js';
import { Contact } from './contact.js';
import type { InteractionSetup } from './interaction.js';
import type { PowerLaw } from './power-law.js';
import { PressedCollision } from './pressed-collision.js';

/** A lighter preload than this counts as none. */
const LEAST_PRESSED_METRES = 1e-15;

/** One point of a `Barrier`. */
export class BarrierPoint extends Contact {
  /** The barrier sets its law, and then calls `settle`. */
  readonly collision = new Collision(this.context.stepSeconds);
  /** Given to `settle`: the squeeze at rest. Below zero, a gap. */
  restMetres = Number.NaN;
  /** The largest displacement, either way, since the barrier last zeroed this. */
  swingMetres = Number.NaN;
  private readonly pressed = new PressedCollision(this.context.stepSeconds, this.collision);
  private law: PowerLaw = this.collision;
  private previousMetres = Number.NaN;
  private fresh = true;

  /** `side` is 1 if a positive displacement runs into the barrier, else -1. */
  constructor(
    setup: InteractionSetup,
    private readonly side: number,
  ) {
    super(setup);
  }

  clear(): void {
    this.touching = false;
    this.fresh = true;
    this.law.rootEnergy = 0;
    this.swingMetres = 0;
    this.terminal.force = 0;
  }

  /** Takes up a new shape or law. ψ never grows here, so a barrier that moves throws nothing off. */
  settle(): void {
    const law = this.restMetres > LEAST_PRESSED_METRES ? this.pressed : this.collision;
    law.rootEnergy = law === this.law ? law.rootEnergy : Math.max(this.law.rootEnergy, 0);
    this.law = law;
    this.collision.tune();
    if (law !== this.pressed) return;
    this.pressed.restMetres = this.restMetres;
    this.pressed.tune();
  }

  override engaged(): boolean {
    const { law, side } = this;
    const { displacement } = this.terminal;
    const freeTravel = this.terminal.freeVelocity * this.context.stepSeconds;
    if (this.fresh) this.previousMetres = displacement - freeTravel;
    this.fresh = false;
    const approach = (side * (displacement + this.previousMetres)) / 2;
    this.previousMetres = displacement;
    if (Math.abs(displacement) > this.swingMetres) this.swingMetres = Math.abs(displacement);
    if (law === this.pressed) {
      law.squeezeMetres = approach;
      return true;
    }
    const squeeze = this.restMetres + approach;
    law.squeezeMetres = squeeze;
    return squeeze > 0 || squeeze + side * freeTravel > 0 || law.rootEnergy > 0;
  }

  linearise(): void {
    const { law, side } = this;
    law.freeSpeed = side * this.terminal.freeVelocity;
    law.admittance = this.terminal.admittance;
    law.linearise();
    this.terminal.sourceNewtons = -side * law.restNewtons;
    this.terminal.resistance = law.resistance;
  }

  commit(): void {
    const { law } = this;
    law.speed = this.side * this.terminal.velocity;
    law.commit();
    this.lostJoules += law.heatJoules;
  }

  storedJoules(): number {
    return this.law.rootEnergy ** 2 / 2;
  }
}
