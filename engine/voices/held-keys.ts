import { KEY_COUNT, NO_KEY } from './controllers.js';

/** The keys that are down on one channel, in the order they were pressed. */
export class HeldKeys {
  /** The velocity of each key's last note-on, 1 to 127. */
  readonly velocities = new Uint8Array(KEY_COUNT);
  /** Note-ons still waiting for their note-off. */
  private readonly presses = new Uint8Array(KEY_COUNT);
  private readonly order = new Uint8Array(KEY_COUNT);
  private count = 0;

  get newest(): number {
    return this.count > 0 ? this.order[this.count - 1] : NO_KEY;
  }

  /**
   * A press that overlaps a sounding one needs a note-off of its own. Any other starts the count again,
   * so that a lost note-off is forgotten.
   */
  press(key: number, velocity: number, overlaps: boolean): void {
    this.removeFromOrder(key);
    this.order[this.count++] = key;
    this.presses[key] = overlaps ? Math.min(255, this.presses[key] + 1) : 1;
    this.velocities[key] = velocity;
  }

  /** Returns whether this note-off brought the key up. */
  lift(key: number): boolean {
    if (this.presses[key] === 0 || --this.presses[key] > 0) return false;
    this.removeFromOrder(key);
    return true;
  }

  clear(): void {
    this.presses.fill(0);
    this.count = 0;
  }

  private removeFromOrder(key: number): void {
    let kept = 0;
    for (let index = 0; index < this.count; index++) {
      if (this.order[index] !== key) this.order[kept++] = this.order[index];
    }
    this.count = kept;
  }
}
