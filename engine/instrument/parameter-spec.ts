/** A number that a preset may vary over the keys and map controllers to. */
export interface ParameterSpec {
  readonly min: number;
  readonly max: number;
  readonly default: number;
  /** Empty for a pure number. */
  readonly unit: string;
  readonly help: string;
}

export type ParameterSpecs = Readonly<Record<string, ParameterSpec>>;

/** Values at MIDI keys, joined smoothly and held beyond the first and the last. */
export interface KeyCurve {
  byKey: Record<string, number>;
}

export function parameter(
  initial: number,
  min: number,
  max: number,
  unit: string,
  help: string,
): ParameterSpec {
  return { min, max, default: initial, unit, help };
}

/** Where each parameter lies in `Parameters.values`. */
export function slotsOf<Specs extends ParameterSpecs>(specs: Specs): Readonly<Record<keyof Specs, number>> {
  const slots = Object.fromEntries(Object.keys(specs).map((name, slot) => [name, slot]));
  return Object.freeze({ ...slots }) as Record<keyof Specs, number>;
}
