// The memory that the engine and the kernels share. native/layout.h mirrors it, and the twin test fails
// if the two part. Throughout, k is the time step.

/** Mode rows are padded with zeros to a multiple of the widest vector. */
export const MODE_ALIGNMENT = 16;
/** The most points at which one resonator may be touched. */
export const MAX_PORTS = 32;
/** The most frames in one call. */
export const MAX_FRAMES = 256;

/** A bank's rows, each with one value per mode. */
export const Row = {
  /** State: q, in metres. */
  displacement: 0,
  /** State: q minus its previous value. Single precision needs this form to stay in tune. */
  increment: 1,
  /** From `retune`: increment += gain * force - loss * increment - stiffness * displacement. */
  stiffness: 2,
  loss: 3,
  gain: 4,
  /** Input to `retune`: radians per sample before any bend. */
  angle: 5,
  /** Input to `retune`: nepers per sample with no damper. */
  decay: 6,
  /** Input to `retune`: the share of `Cell.damping` that the mode feels. */
  damper: 7,
  /** Input to `retune`: k² / modal mass. */
  inverseMass: 8,
  /** The mode's weight in the output. */
  pickup: 9,
  /** The integral of the mode shape's squared slope, which stretches the string. */
  stretch: 10,
  /** Scratch for the native kernels. */
  force: 11,
  /** The mode shape at each port: MAX_PORTS rows from here. */
  port: 12,
  /** Two rows: the state from which `coast` last started. */
  kept: 12 + MAX_PORTS,
} as const;
export const ROW_COUNT = Row.kept + 2;

/** A bank's scalars. With w = stretch * displacement, sums run over the modes. */
export const Cell = {
  /** Input to `retune`: multiplies every frequency. */
  pitchRatio: 0,
  /** Input to `retune`: nepers per sample. */
  damping: 1,
  /** EA / 4L in newtons per metre; 0 makes the bank linear. */
  stretchModulus: 2,
  /** Input to `step`: newtons of tension added by the stretch. */
  tension: 3,
  /** Predicted: the sum of w * (next + previous displacement), were there no force. */
  freeStretch: 4,
  /** Predicted: the sum of gain * w². */
  stretchCompliance: 5,
  /** A bit for each port that takes no force, and whose motion `step` need not predict. */
  idlePorts: 6,
  /** Input to `step`: newtons at each port. */
  force: 8,
  /** Predicted: next minus previous displacement at each port, were there no force. */
  freeTravel: 8 + MAX_PORTS,
  /** Predicted: present displacement at each port. */
  displacement: 8 + 2 * MAX_PORTS,
  /** Predicted: the sum of gain * w * shape for each port. */
  crossCompliance: 8 + 3 * MAX_PORTS,
  /** From `predict`: metres of next displacement per newton, MAX_PORTS by MAX_PORTS. */
  compliance: 8 + 4 * MAX_PORTS,
} as const;
export const CELL_COUNT = Cell.compliance + MAX_PORTS * MAX_PORTS;

/** A bank's whole-number settings. */
export const Setting = {
  modeCount: 0,
  portCount: 1,
  /** 1 if `ring` applies the input signal as a force at port 0. */
  driven: 2,
  /** 1 if the output weighs increments, 0 if it weighs displacements. */
  readsIncrement: 3,
} as const;
export const SETTING_COUNT = 4;

/** Modes fade out between these angles, so that a bend never carries one past Nyquist. */
export const FADE_START_RADIANS = 0.85 * Math.PI;
export const FADE_END_RADIANS = 0.95 * Math.PI;
