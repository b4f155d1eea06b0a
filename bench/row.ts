/** One measured figure. */
export interface Row {
  name: string;
  value: number;
  unit: string;
  target?: { atLeast: number } | { atMost: number };
  /** How it was measured, in a line. */
  method: string;
  /** Against a peer: where the two do different work, in a line. */
  differs?: string;
}
