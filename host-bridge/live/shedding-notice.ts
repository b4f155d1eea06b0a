/** While an overload lasts, it is mentioned this seldom. */
const REPEAT_SECONDS = 30;

/** Tells the player that notes are being shed. It is for a thread that does not play. */
export class SheddingNotice {
  private toldNotes = 0;
  private toldSeconds = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly notify: (text: string) => void,
    private readonly advice: string,
  ) {}

  /** `shedNotes` is the total so far. */
  update(shedNotes: number, nowSeconds: number = performance.now() / 1000): void {
    const count = shedNotes - this.toldNotes;
    if (count <= 0 || nowSeconds - this.toldSeconds < REPEAT_SECONDS) return;
    this.toldNotes = shedNotes;
    this.toldSeconds = nowSeconds;
    const notes = count === 1 ? 'the quietest note was' : `${count} of the quietest notes were`;
    this.notify(`The CPU could not keep up, so ${notes} shed. ${this.advice}`);
  }
}
