import type { Context, Note } from '../context.js';
import type { ParameterSpecs } from '../instrument/parameter-spec.js';
import type { Parameters } from '../instrument/parameters.js';
import type { PartDescription, PartOf } from '../instrument/part-schema.js';
import type { Preset } from '../instrument/schema.js';
import type { Interaction, InteractionSetup } from '../interactions/interaction.js';
import type { Resonator } from '../resonators/resonator.js';

/** What a resonator is built from. */
export interface ResonatorSetup {
  readonly context: Context;
  readonly parameters: Parameters;
  readonly note: Note;
  readonly preset: Preset;
  /** Its name in the preset. */
  readonly name: string;
  /** 0, or 1 for the right channel's copy of a shared resonator. */
  readonly ear: number;
  /** Works a thing out once for all the voices of the engine. */
  once<Value>(key: string, make: () => Value): Value;
}

/** Its description has a `shared` field. */
export interface ResonatorType<Description> {
  readonly parameters: ParameterSpecs;
  /** Whether the first partial follows the key. */
  pitched(description: Description): boolean;
  build(setup: ResonatorSetup, description: Description): Resonator;
}

/** Its description has an `on` field, and may have `against`. */
export interface InteractionType<Description> {
  readonly parameters: ParameterSpecs;
  /** The ports that it takes on each resonator that it names. */
  ports(description: Description): number;
  build(setup: InteractionSetup, description: Description): Interaction;
}

export type PartType<Description> = Description extends { shared: boolean }
  ? ResonatorType<Description>
  : Description extends { on: string }
    ? InteractionType<Description>
    : { readonly parameters: ParameterSpecs };

/**
 * How to build some types of part. Each family has its schemas in a file of their own, so that the
 * audio thread never loads zod.
 */
export type Family<Types extends PartDescription['type']> = {
  readonly [Type in Types]: PartType<PartOf<Type>>;
};
