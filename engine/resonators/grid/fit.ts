import { type Context, NEPERS_PER_DECAY } from '../../context.js';
import { type GridBank, GridCell, MIN_INTERVALS, Shape } from '../../kernels/grid/layout.js';
import { Cell } from '../../kernels/layout.js';
import { TREBLE_HERTZ } from '../loss.js';

/** Just inside the stability limit, where the top mode would grow without bound. */
const MAX_LOAD = 0.995;
/** The count of intervals aims lower, which leaves room to tune the first partial exactly. */
const AIMED_LOAD = 0.985;
const MAX_LOSS = 0.25;
const MAX_VISCOSITY = 0.125;
/** The seam must move far more slowly than the waves: in intervals, and as a share of the count. */
const MAX_INTERVALS_PER_FRAME = 1 / 8;
const MAX_SHARE_PER_PERIOD = 0.12;
const MAX_SHARE_PER_SECOND = 60;
/** Stretched beyond this, a string is all spurious oscillation, which a moving seam would feed. */
const MAX_STRETCH_LOAD = 0.1;
const MAX_RADIANS = 0.9 * Math.PI;

/**
 * Chooses how many intervals a grid should have, and the coefficients that put its first partial in tune
 * on them. The owner fills in the fields, and `solve` writes the goal of the bank's next glide.
 */
export class GridFit {
  hertz = Number.NaN;
  /** Bending over tension, in the first partial. */
  inharmonicity = Number.NaN;
  lossPerSecond = Number.NaN;
  trebleDecaySeconds = Number.NaN;
  /** The share by which the tension may rise before the grid is too fine for it. */
  headroom = Number.NaN;
  /** Length over width; 0 for a string. */
  aspect = Number.NaN;
  /** From `solve`: whether the counts have got where they should be. */
  settled = false;
  /** For the first partial: what multiplies its displacement, and the part of its loss due to viscosity. */
  private stiffness = Number.NaN;
  private viscousLoss = Number.NaN;
  private loss = Number.NaN;
  /** The counts that are wanted, and then the lowest eigenvalue of -D along each axis. */
  private readonly wanted = new Float64Array(2);
  private readonly eigenvalues = new Float64Array(2);

  constructor(
    private readonly context: Context,
    private readonly bank: GridBank,
  ) {}

  /** With `jump`, the counts may be any distance from the present ones. */
  solve(jump: boolean): void {
    this.describeFirstPartial();
    this.chooseIntervals();
    this.settled = true;
    for (let axis = 0; axis < (this.aspect > 0 ? 2 : 1); axis++) {
      this.approach(axis, jump);
      this.findEigenvalue(axis);
    }
    this.writeCoefficients();
  }

  private describeFirstPartial(): void {
    const step = this.context.stepSeconds;
    const { inharmonicity, hertz } = this;
    // Viscosity goes with the square of the wavenumber, which the dispersion relation gives at 3 kHz.
    const treble = (1 + inharmonicity) * (TREBLE_HERTZ / hertz) ** 2;
    const wavenumberRatio = (2 * treble) / (1 + Math.sqrt(1 + 4 * inharmonicity * treble));
    this.loss = Math.min(-Math.expm1(-2 * this.lossPerSecond * step), MAX_LOSS);
    this.viscousLoss = (2 * step * NEPERS_PER_DECAY) / (this.trebleDecaySeconds * wavenumberRatio);
    const radius = Math.sqrt(1 - this.loss - Math.min(this.viscousLoss, MAX_LOSS));
    const halfSine = Math.sin(Math.min(2 * Math.PI * hertz * step, MAX_RADIANS) / 2);
    this.stiffness = (1 - radius) ** 2 + 4 * radius * halfSine * halfSine;
  }

  /** The stability limit is a quadratic in the inverse of the first eigenvalue. */
  private chooseIntervals(): void {
    const { aspect, wanted, bank } = this;
    const tension = this.stiffness / (1 + this.inharmonicity);
    const correction = aspect > 0 ? 0 : tension / 3;
    const square = 4 * tension * this.inharmonicity - correction * tension;
    const linear = tension * (1 + this.headroom) + correction + 2 * this.viscousLoss;
    const room = AIMED_LOAD - this.loss / 2;
    const eigenvalue = (linear + Math.sqrt(linear * linear + 4 * square * room)) / (2 * room);
    // On square cells it is the mean over the axes. Each is 4 sin²(π / 2N), and the shorter side's rules.
    const longer = Math.max(aspect, 1);
    const share = aspect > 0 ? (2 * longer * longer) / (1 + aspect * aspect) : 1;
    const along = (longer * Math.PI) / (2 * Math.asin(Math.min(Math.sqrt(eigenvalue * share) / 2, 1)));
    wanted[0] = Math.min(along, bank.maxColumns, aspect > 0 ? bank.maxLines * aspect : along);
    wanted[1] = aspect > 0 ? wanted[0] / aspect : 0;
  }

  private approach(axis: number, jump: boolean): void {
    const { cells } = this.bank;
    const { tickFrames, tickSeconds } = this.context;
    const now = cells[GridCell.shape + Shape.intervals + axis];
    const wanted = Math.max(this.wanted[axis], MIN_INTERVALS);
    const overstretched = cells[Cell.stretchModulus] * cells[Cell.stretchCompliance] > MAX_STRETCH_LOAD;
    const sharePerSecond = overstretched
      ? 0
      : Math.min(MAX_SHARE_PER_PERIOD * this.hertz, MAX_SHARE_PER_SECOND);
    const most = Math.min(MAX_INTERVALS_PER_FRAME * tickFrames, sharePerSecond * tickSeconds * now);
    const goal = jump ? wanted : Math.min(Math.max(wanted, now - most), now + most);
    cells[GridCell.goal + Shape.intervals + axis] = goal;
    this.settled &&= goal === wanted;
  }

  /** The seam shifts the first wavenumber a little from π / N. Two secant steps find it. */
  private findEigenvalue(axis: number): void {
    const intervals = this.bank.cells[GridCell.goal + Shape.intervals + axis];
    const count = Math.floor(intervals);
    const seam = (intervals - count - 1) / (intervals - count + 1);
    let wavenumber = Math.PI / intervals;
    let change = 1e-3 * wavenumber;
    let lastResidual = 0;
    for (let round = 0; round < 3; round++) {
      const inner = Math.sin((count - 1) * wavenumber);
      const outer = Math.sin(count * wavenumber) - seam * inner;
      const residual =
        inner - seam * Math.sin((count - 2) * wavenumber) - (2 * Math.cos(wavenumber) - seam) * outer;
      if (round > 0) change = residual === lastResidual ? 0 : (change * residual) / (lastResidual - residual);
      wavenumber += change;
      lastResidual = residual;
    }
    this.eigenvalues[axis] = 4 * Math.sin(wavenumber / 2) ** 2;
  }

  private writeCoefficients(): void {
    const { cells } = this.bank;
    const { eigenvalues, stiffness, loss, aspect } = this;
    const goal = GridCell.goal;
    const flatness = ((aspect * cells[goal + Shape.intervals + 1]) / cells[goal + Shape.intervals]) ** 2;
    const across = flatness / (1 + flatness);
    const eigenvalue = (1 - across) * eigenvalues[0] + across * eigenvalues[1];
    const tension = stiffness / (eigenvalue * (1 + this.inharmonicity));
    // Below the stability limit a string's upper partials go flat. This much more bending restores them.
    const correction = aspect > 0 ? 0 : (tension * Math.max(1 - tension, 0)) / 12;
    const bending = (tension * this.inharmonicity) / eigenvalue + correction;
    const viscosity = Math.min(this.viscousLoss / eigenvalue, MAX_VISCOSITY);
    const room = MAX_LOAD - 2 * viscosity - loss / 2;
    const flexible = stiffness / eigenvalue;
    const tuned = (bending * flexible) / (tension + bending * eigenvalue);
    // While the grid is still too fine, the bending waits for it, and if that is not enough, the pitch.
    const allowed = Math.max(Math.min(tuned, (room - flexible) / (4 - eigenvalue)), 0);
    cells[goal + Shape.tension] = Math.min(flexible - allowed * eigenvalue, room);
    cells[goal + Shape.bending] = allowed;
    cells[goal + Shape.viscosity] = viscosity;
    cells[goal + Shape.loss] = loss;
    cells[goal + Shape.acrossShare] = across;
  }
}
