// The same steel plates in this engine and in Csound's platerev.
import { NEPERS_PER_DECAY } from '../engine/context.js';
import type { PartOf } from '../engine/instrument/part-schema.js';
import { type Preset, presetSchema } from '../engine/instrument/schema.js';
import { TREBLE_HERTZ } from '../engine/resonators/loss.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { type CsoundPiece, csoundTimer } from './csound.js';
import { Take } from './load.js';
import { bestInTurn, inScratch, requireSound } from './peers.js';
import type { Row } from './row.js';

const ROUNDS = 3;

/** A plate small enough to keep every mode to the top of the band, with the law of loss that Csound has. */
function wholePlate(preset: Preset): Preset {
  const changes = { lengthMetres: 1, spanModes: undefined, diffuse: false, maxHertz: 22800, lossExponent: 1 };
  return presetSchema.parse({
    ...preset,
    parts: { ...preset.parts, plate: { ...preset.parts.plate, ...changes } },
  });
}

/** Its plate has a length of 1, and its decay time is that of a fall by 120 dB. */
function platerev(preset: Preset, seconds: number): CsoundPiece {
  const plate = preset.parts.plate as PartOf<'plate'>;
  const rigidity = (1e9 * Number(plate.youngsGigapascals)) / (12 * (1 - plate.poissonRatio ** 2));
  const stiffness =
    (Number(plate.thicknessMetres) * Math.sqrt(rigidity / Number(plate.kilogramsPerCubicMetre))) /
    Number(plate.lengthMetres) ** 2;
  const loss =
    (NEPERS_PER_DECAY * stiffness) / (Number(plate.trebleDecaySeconds) * 2 * Math.PI * TREBLE_HERTZ);
  const values = `${plate.aspect}, ${stiffness}, ${2 * Number(plate.decaySeconds)}, ${loss.toFixed(9)}`;
  return {
    channels: 2,
    instrument: `aNoise rand 0.02\naLeft, aRight platerev 1, 2, 2, ${values}, aNoise, aNoise\nouts aLeft, aRight`,
    tables: 'f1 0 8 -2 0 0.3 0.4 0 0.35 2.3\nf2 0 8 -2 0 0.6 1.2 0 0.7 4',
    notes: [''],
    seconds,
  };
}

function compare(preset: Preset, seconds: number): { value: number; unit: string; method: string } {
  const take = new Take(preset, seconds, []);
  const [theirs, ours] = inScratch((folder) =>
    bestInTurn(ROUNDS, csoundTimer(folder, platerev(preset, seconds)), () => take.play()),
  );
  requireSound('the plate', take.left);
  const shares = `${((100 * ours) / seconds).toFixed(1)}% of a core against ${((100 * theirs) / seconds).toFixed(0)}%`;
  const method = `${shares}; ${seconds} s of noise, two inputs and two outputs, the same size, steel and decay; start-up left out of both; in turn, best of ${ROUNDS}`;
  return { value: theirs / ours, unit: 'times as fast', method };
}

export function benchPlates(): Row[] {
  const { preset } = loadPreset('plate-reverb');
  return [
    {
      name: 'A plate of 1 m with every mode, against Csound',
      ...compare(wholePlate(preset), 1),
      target: { atLeast: 20 },
      differs:
        'Ours is every mode to 22.8 kHz in single precision, run once for each channel. Csound’s is one double-precision grid to 24 kHz.',
    },
    {
      name: 'plate-reverb, 2 m, against Csound',
      ...compare(preset, 0.25),
      differs:
        'For context: the preset ends at 16 kHz and thins its treble modes, where Csound keeps its whole grid.',
    },
  ];
}
