// Set SAFETY_SEEDS=FIRST-LAST to search further than the usual run does.
import { expect, test } from 'vitest';
import type { Engine } from '../../engine/engine.js';
import type { Ensemble } from '../../engine/instrument/ensemble.js';
import { type Preset, presetSchema } from '../../engine/instrument/schema.js';
import { peakOf } from '../support/analysis.js';
import { BAKED_PARTS } from '../support/baked-parts.js';
import { controller, engineFor, note, play, wheel } from '../support/playing.js';
import { Dice, drawPreset, MAPPED_CONTROLLER, PART_TYPE_NAMES } from '../support/random-presets.js';

const [FIRST, LAST] = (process.env.SAFETY_SEEDS ?? '1-150').split('-').map(Number);
/** Single precision lets the energy of a nearly lossless part wander by about this share. */
const ROUNDING = 2e-3;

/** Below this, single precision flushes parts of the state to zero, and energy has no meaning. */
const UNDERFLOW_JOULES = 1e-40;

const ALWAYS_BAKED = ['nonlinear', 'bent'];
const kindOf = (part: { type?: unknown }) => ('structure' in part ? `baked ${part.type}` : `${part.type}`);

const isDriven = (engine: Engine) =>
  (engine as never as { ensemble: Ensemble }).ensemble.voices.some(
    ({ sounding, junctions }) => sounding && junctions.some(({ excited }) => excited),
  );

function faultsUnderExtremes(preset: Preset, dice: Dice, sampleRateHertz: number) {
  const extreme = () => dice.pick([0, 127, dice.below(128)]);
  const events = Array.from({ length: 8 }, (_, step) => [
    ...note(step / 50, 0.001 + dice.share() / 10, extreme(), Math.max(extreme(), 1)),
    ...controller(step / 50 + 0.005, MAPPED_CONTROLLER, extreme()),
    ...controller(step / 50 + 0.007, 64, extreme()),
    ...wheel(step / 50 + 0.01, extreme() / 63.5 - 1),
  ]);
  const sound = play(preset, events, 0.25, { sampleRateHertz, dry: false });
  return sound.engine.faults + (peakOf(sound) <= 1 ? 0 : 1);
}

/** The largest rise of a voice's energy once nothing drives it, as a share; NaN if it is driven throughout. */
function undrivenRise(preset: Preset, dice: Dice, sampleRateHertz: number) {
  const parts = Object.entries(preset.parts);
  // A hand that rocks the pitch does work, and shared parts are driven by the voices.
  const still = { ...preset, parts: Object.fromEntries(parts.filter(([, { type }]) => type !== 'vibrato')) };
  const shared = parts.filter(([, part]) => 'shared' in part && part.shared).map(([name]) => name);
  const engine = engineFor(still, { sampleRateHertz });
  const joules = () =>
    engine
      .energy()
      .reduce((sum, { part, storedJoules }) => sum + (shared.includes(part) ? 0 : storedJoules), 0);
  play(engine, [controller(0, MAPPED_CONTROLLER, 64), note(0, 0.02, dice.below(128), 127)], 0.025, {
    sampleRateHertz,
  });
  let rise = Number.NaN;
  let least = Infinity;
  let first = 0;
  for (let step = 0; step < 20; step++) {
    if (!isDriven(engine)) {
      const now = joules();
      first ||= now;
      rise = Math.max(rise || 0, (now - least) / Math.max(first, UNDERFLOW_JOULES));
      least = Math.min(least, now);
    }
    play(engine, [], 0.01, { sampleRateHertz });
  }
  return rise;
}

test('any preset is refused with a reason, or stays finite and gains no energy undriven', () => {
  const failures: string[] = [];
  const played = new Set<string>();
  let undriven = 0;
  for (let seed = FIRST; seed <= LAST; seed++) {
    const dice = new Dice(seed);
    const parsed = presetSchema.safeParse(JSON.parse(JSON.stringify(drawPreset(dice))));
    if (!parsed.success) {
      expect(parsed.error.issues[0]).toMatchObject({
        path: expect.arrayContaining(['parts']),
        message: expect.stringMatching(/\w /),
      });
      continue;
    }
    const types = Object.values(parsed.data.parts).map(kindOf);
    const rateHertz = dice.pick([22050, 44100, 48000, 48000, 96000, 192000]);
    const faults = faultsUnderExtremes(parsed.data, dice, rateHertz);
    const rise = undrivenRise(parsed.data, dice, rateHertz);
    if (faults > 0 || rise > ROUNDING)
      failures.push(`seed ${seed} (${types}): ${faults} faults, energy rose by ${rise}`);
    if (rise >= 0) undriven++;
    for (const type of types) played.add(type);
  }
  expect(failures).toEqual([]);
  expect(undriven, 'presets whose energy was followed').toBeGreaterThan((LAST - FIRST) / 3);
  const kinds = [
    ...PART_TYPE_NAMES.filter((type) => !ALWAYS_BAKED.includes(type)),
    ...BAKED_PARTS.map(kindOf),
  ];
  expect([...played].sort()).toEqual([...new Set(kinds)].sort());
}, 600_000);
