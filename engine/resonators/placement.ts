/** Where and how something touches a resonator. */
export class Placement {
  /** From the bridge as a share of the length, or on a round surface from the rim to the opposite rim. */
  position = 0.5;
  /** On a surface: the other coordinate, likewise from 0 to 1. */
  across = 0.5;
  widthMetres = Number.NaN;
  /** 0 pushes towards the body, a quarter turn along it. */
  angleRadians = Number.NaN;
  /** Whether it pulls at a string's surface, and so twists it too. */
  twists = false;
  /** Set this after changing the others. */
  moved = true;

  constructor() {
    this.widthMetres = 0;
    this.angleRadians = 0;
  }
}
