// One blow on a piano string, by the symplectic reference and by the engine.
import { NEPERS_PER_DECAY } from '../../engine/context.js';
import { Engine } from '../../engine/engine.js';
import { presetSchema } from '../../engine/instrument/schema.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { HammeredString, type PianoNote } from './hammered-string.js';
import { PortProbe } from './port-probe.js';
import { integrate, SYMPLECTIC_METHODS } from './symplectic.js';

export const STRIKE_RATE_HERTZ = 48000;
const STRIKE_SECONDS = 0.006;
const FINE_INTERVALS = 400;
const OVERSAMPLING = 32;

function firstPartialOf({ waveSpeed, bending, lengthMetres }: PianoNote): number {
  return Math.hypot(waveSpeed, (bending * Math.PI) / lengthMetres) / (2 * lengthMetres);
}

/** The felt's force on each sample from first touch. */
export function strikeReference(note: PianoNote): Float64Array {
  const string = new HammeredString({ ...note, gapMetres: 0 }, FINE_INTERVALS);
  return new Float64Array(STRIKE_SECONDS * STRIKE_RATE_HERTZ).map(() => {
    const newtons = string.feltNewtons();
    integrate(string, SYMPLECTIC_METHODS[6], OVERSAMPLING * STRIKE_RATE_HERTZ, 1 / STRIKE_RATE_HERTZ);
    return newtons;
  });
}

/** The same from the engine's hammer and modal string. */
export function strikeLive(note: PianoNote): Float64Array {
  const string = {
    type: 'string',
    polarisations: 1,
    maxHertz: 20000,
    pitchHertz: firstPartialOf(note),
    lengthMetres: note.lengthMetres,
    kilogramsPerMetre: note.kilogramsPerMetre,
    inharmonicity: ((note.bending * Math.PI) / (note.waveSpeed * note.lengthMetres)) ** 2,
    decaySeconds: (2 * NEPERS_PER_DECAY) / note.sharedLoss,
    trebleDecaySeconds:
      (2 * NEPERS_PER_DECAY) / (note.trebleLoss * ((2 * Math.PI * 3000) / note.waveSpeed) ** 2),
  };
  const hammer = {
    type: 'hammer',
    on: 'string',
    position: note.strikePosition,
    widthMetres: 0,
    kilograms: note.hammerKilograms,
    metresPerSecond: note.metresPerSecond,
    feltNewtons: note.feltStiffness * 1e-3 ** note.feltExponent,
    feltExponent: note.feltExponent,
    lossSecondsPerMetre: note.feltLoss,
  };
  const parts = { string, hammer, pickup: { type: 'pickup', from: 'string' } };
  const preset = presetSchema.parse({ formatVersion: 1, voices: { count: 1 }, parts });
  const probe = new PortProbe(typeScriptKernels);
  const engine = new Engine(preset, { sampleRateHertz: STRIKE_RATE_HERTZ, kernels: probe });
  const frames = STRIKE_SECONDS * STRIKE_RATE_HERTZ;
  engine.message(0x90, 60, 100);
  engine.render(new Float32Array(frames), new Float32Array(frames), 0, frames);
  return Float64Array.from({ length: frames }, (_, frame) => probe.newtons[frame] ?? 0);
}
