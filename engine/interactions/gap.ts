/** What a junction needs to know of a contact that exerts no force until a clearance has closed. */
export class Gap {
  /** The displacement, times `side`, at which it closes. NaN while the contact is held shut. */
  metres = Number.NaN;
  /** The displacement a sample ago. */
  previousMetres = Number.NaN;
  /** The largest displacement, either way, since the owner last zeroed this. */
  swingMetres = Number.NaN;

  /** `side` is 1 if a positive displacement closes it, else -1. */
  constructor(readonly side: number) {}
}
