/** Marsaglia's xorshift. The state lives in typed arrays, so drawing allocates nothing. */
export class Random {
  /** The latest draw, evenly spread over -1 to 1. */
  value = Number.NaN;
  private readonly state = new Int32Array(1);

  constructor(private readonly seed: number) {
    this.restart();
  }

  restart(): void {
    // Neighbouring seeds would start alike without the multiplication and the first few draws.
    this.state[0] = Math.imul(this.seed + 1, 0x9e3779b1) | 1;
    for (let draw = 0; draw < 4; draw++) this.draw();
  }

  draw(): void {
    let bits = this.state[0];
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    this.state[0] = bits;
    this.value = bits / 2 ** 31;
  }
}
