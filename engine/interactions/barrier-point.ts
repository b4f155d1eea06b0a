import { Collision } from './collision.js';
import { Contact } from './contact.js';
import { Gap } from './gap.js';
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
  override readonly gap: Gap;
  private readonly pressed = new PressedCollision(this.context.stepSeconds, this.collision);
  private law: PowerLaw = this.collision;
  private fresh = true;

  /** `side` is 1 if a positive displacement runs into the barrier, else -1. */
  constructor(
    setup: InteractionSetup,
    private readonly side: number,
  ) {
    super(setup);
    this.gap = new Gap(side);
  }

  clear(): void {
    this.touching = false;
    this.fresh = true;
    this.law.rootEnergy = 0;
    this.gap.swingMetres = 0;
    this.terminal.force = 0;
  }

  /** Takes up a new shape or law. ψ never grows here, so a barrier that moves throws nothing off. */
  settle(): void {
    const law = this.restMetres > LEAST_PRESSED_METRES ? this.pressed : this.collision;
    law.rootEnergy = law === this.law ? law.rootEnergy : Math.max(this.law.rootEnergy, 0);
    this.law = law;
    this.gap.metres = law === this.pressed ? Number.NaN : -this.restMetres;
    this.collision.tune();
    if (law !== this.pressed) return;
    this.pressed.restMetres = this.restMetres;
    this.pressed.tune();
  }

  override engaged(): boolean {
    const { law, side, gap } = this;
    const { displacement } = this.terminal;
    const freeTravel = this.terminal.freeVelocity * this.context.stepSeconds;
    if (this.fresh) gap.previousMetres = displacement - freeTravel;
    this.fresh = false;
    const approach = (side * (displacement + gap.previousMetres)) / 2;
    gap.previousMetres = displacement;
    if (Math.abs(displacement) > gap.swingMetres) gap.swingMetres = Math.abs(displacement);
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
