import { PowerLaw } from './power-law.js';

/** Closer than this share of the squeeze, a chord's slope would be lost in rounding. */
const LEAST_CHORD = 1e-6;
/** Hertz's law for curved elastic bodies has α = 1.5. Two square roots cost far less than a power. */
const HERTZ_ROOT_EXPONENT = 1.25;

/**
 * The power law for things that only push: felt, a fret, a drum head.
 *
 * The paper's gradient (eq. 27) sees a collision a sample late, and leaves energy behind in a hard one.
 * This one is the chord of ψ over the step that is about to be taken. For an exponent of 1 that step is
 * known in closed form, through meeting and parting alike; other exponents, and loss, take a second pass.
 */
export class Collision extends PowerLaw {
  /** The true ψ half a step ago. */
  private trueRoot = Number.NaN;
  /** A squeeze, which `raise` turns into its ψ. */
  probe = Number.NaN;

  linearise(): void {
    const { squeezeMetres, rootExponent, lossSecondsPerMetre } = this;
    const straight = rootExponent === 1;
    this.probe = Math.max(squeezeMetres, 0);
    this.raise();
    this.trueRoot = this.probe;
    this.drift = this.trueRoot - this.rootEnergy;
    this.travelMetres = this.freeSpeed * this.stepSeconds;
    this.dashpot = 0;
    this.slope = this.rootScale;
    if (!straight) this.findChord();
    this.findGradient();
    if (!straight || lossSecondsPerMetre > 0) {
      const { gradient, travelMetres } = this;
      const newtons = Math.max(gradient * (this.rootEnergy + (gradient * travelMetres) / 2), 0);
      // Hunt and Crossley's law would pull if the two parted faster than 1 / loss.
      const parting = (-lossSecondsPerMetre * travelMetres) / this.stepSeconds;
      this.dashpot = (lossSecondsPerMetre * newtons) / Math.max(parting, 1);
      if (!straight) this.findChord();
      this.findGradient();
    }
    this.stateLaw();
  }

  override commit(): void {
    super.commit();
    // Its sign holds no energy, and dropping it stands for κ in eq. 27a.
    this.rootEnergy = Math.abs(this.rootEnergy);
    const apart = this.squeezeMetres <= 0 && this.squeezeMetres + this.speed * this.stepSeconds <= 0;
    if (!apart) return;
    // What is left after a whole step apart comes from misjudging other contacts.
    this.heatJoules += (this.rootEnergy * this.rootEnergy) / 2;
    this.rootEnergy = 0;
  }

  raise(): void {
    const { probe, rootExponent, rootScale } = this;
    if (rootExponent === 1 || probe === 0) this.probe = rootScale * probe;
    else if (rootExponent === HERTZ_ROOT_EXPONENT)
      this.probe = rootScale * probe * Math.sqrt(Math.sqrt(probe));
    else this.probe = rootScale * probe ** rootExponent;
  }

  private findChord(): void {
    const { rootExponent, trueRoot } = this;
    const from = Math.max(this.squeezeMetres, 0);
    const to = Math.max(this.squeezeMetres + this.travelMetres, 0);
    if (Math.abs(to - from) > LEAST_CHORD * from) {
      this.probe = to;
      this.raise();
      this.slope = (this.probe - trueRoot) / (to - from);
    } else this.slope = from > 0 ? (rootExponent * trueRoot) / from : 0;
  }

  /** Solves the step with ψ taken as straight wherever the two touch. */
  private findGradient(): void {
    const { squeezeMetres, slope, rootEnergy } = this;
    const step = this.stepSeconds / (1 + this.admittance * this.dashpot);
    const freeTravel = this.freeSpeed * step;
    const compliance = Math.max(this.admittance, 0) * step;
    const firmness = 1 + (compliance * slope * slope) / 2;
    const freeDepth = squeezeMetres + freeTravel;
    const recoil = compliance * rootEnergy * rootEnergy;
    // The step that leaves the spring just empty: eq. 27b, with the spring's own push counted in.
    const partingTravel = (freeTravel - Math.sqrt(freeTravel * freeTravel + 2 * recoil)) / 2;

    if (squeezeMetres > 0) {
      this.travelMetres = (freeTravel - compliance * slope * rootEnergy) / firmness;
      this.steer();
      const { gradient } = this;
      const empties = rootEnergy * firmness + gradient * (freeTravel - compliance * slope * rootEnergy) < 0;
      if (!empties && squeezeMetres + this.travelMetres > 0) return;
    } else if (freeDepth > 0) {
      const sum = freeDepth + squeezeMetres;
      const product = recoil / 2 - freeDepth * squeezeMetres;
      const depth = (sum + Math.sqrt(sum * sum + 4 * firmness * product)) / (2 * firmness);
      this.travelMetres = depth - squeezeMetres;
      this.gradient = this.travelMetres > 0 ? Math.max(slope * depth - rootEnergy, 0) / this.travelMetres : 0;
      return;
    }
    this.travelMetres = partingTravel;
    this.gradient = partingTravel < 0 ? Math.min(-rootEnergy / partingTravel, 2 * slope) : 0;
  }
}
