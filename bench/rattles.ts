// The same struck strings in this engine and in Csound's prepiano.
import { NEPERS_PER_DECAY } from '../engine/context.js';
import { presetSchema } from '../engine/instrument/schema.js';
import { TREBLE_HERTZ } from '../engine/resonators/loss.js';
import { type CsoundPiece, csoundTimer } from './csound.js';
import { Take } from './load.js';
import { bestInTurn, inScratch, requireSound } from './peers.js';
import type { Row } from './row.js';

const KEYS = [40, 43, 46, 49, 52, 55, 58, 61];
const SECONDS = 2;
const ROUNDS = 4;
const DETUNE_CENTS = 2;
const INHARMONICITY = 2e-4;
const DECAY_SECONDS = 6;
const TREBLE_DECAY_SECONDS = 4;
const STRIKE_POSITION = 0.12;
const RATTLE_POSITION = 0.06;
/** A washer holds less than this once it has been left alone for a fifth of a second. */
const RATTLING_JOULES = 1e-15;

/** The treble washer of `prepared-piano`, with a gap so small that it rattles to the end. */
const LOOSE = {
  washer: { type: 'mass', kilograms: 0.0002, resonanceHertz: 90, decaySeconds: 0.15 },
  rattle: {
    type: 'barrier',
    on: 'strings',
    against: 'washer',
    points: 1,
    position: RATTLE_POSITION,
    gapMetres: 2e-6,
    contactNewtons: 20000,
    lossSecondsPerMetre: 0.05,
  },
};
/** The same washer, which its weight holds on the strings. */
const RESTING = { ...LOOSE, rattle: { ...LOOSE.rattle, gapMetres: 0, preloadNewtons: 0.002 } };

function takeOf(preparation: object): Take {
  const parts = {
    strings: {
      type: 'stringSet',
      semitones: [0, DETUNE_CENTS / 200, DETUNE_CENTS / 100],
      maxPartials: 128,
      maxHertz: 20000,
      lengthMetres: 1.2,
      kilogramsPerMetre: 0.008,
      inharmonicity: INHARMONICITY,
      decaySeconds: DECAY_SECONDS,
      trebleDecaySeconds: TREBLE_DECAY_SECONDS,
      lossExponent: 2,
    },
    hammer: { type: 'hammer', on: 'strings', position: STRIKE_POSITION, metresPerSecond: 3, feltExponent: 3 },
    ...preparation,
    pickup: { type: 'pickup', from: 'strings', gainDecibels: -24 },
  };
  return new Take(presetSchema.parse({ formatVersion: 1, parts }), SECONDS, KEYS);
}

/** Its string has a length of 1, so stiffness and loss scale with the pitch. */
function prepiano(): CsoundPiece {
  const notes = KEYS.map((key) => {
    const hertz = 440 * 2 ** ((key - 69) / 12);
    const stiffness = (2 * hertz * Math.sqrt(INHARMONICITY)) / Math.PI;
    const loss = (2 * NEPERS_PER_DECAY) / TREBLE_DECAY_SECONDS / ((Math.PI * TREBLE_HERTZ) / hertz) ** 2;
    return `${hertz} ${stiffness} ${loss.toFixed(9)}`;
  });
  const strings = `p4, 3, ${DETUNE_CENTS}, p5, ${DECAY_SECONDS}, p6, 2, 2`;
  const instrument = `aSound prepiano ${strings}, 1, 5000, -0.01, ${STRIKE_POSITION}, 40, 0, 0, 1, 0\nout aSound / 8`;
  return {
    channels: 1,
    instrument,
    tables: `f1 0 8 -2 1 ${RATTLE_POSITION} 10 100 0.001`,
    notes,
    seconds: SECONDS,
  };
}

export function benchRattles(): Row[] {
  const [take, resting] = [LOOSE, RESTING].map(takeOf);
  const [theirs, ours, pressed] = inScratch((folder) =>
    bestInTurn(
      ROUNDS,
      csoundTimer(folder, prepiano()),
      () => take.play(),
      () => resting.play(),
    ),
  );
  requireSound('the strings', take.left);
  requireSound('the strings under a resting washer', resting.left);
  const washers = take.engine.workshop.copiesOf.get('washer') ?? [];
  const rattling = washers.filter((washer) => washer.storedJoules() > RATTLING_JOULES).length;
  if (rattling < KEYS.length) throw new Error(`only ${rattling} of the washers rattle to the end`);
  const method = `${KEYS.length} keys from ${KEYS[0]} to ${KEYS.at(-1)} for ${SECONDS} s, each three strings of the same pitch, stiffness and loss, a hammer and a rattle; start-up left out of both; in turn, best of ${ROUNDS}`;
  return [
    { name: 'Struck strings with rattles', value: ours, unit: 's of CPU', method },
    { name: 'Csound prepiano', value: theirs, unit: 's of CPU', method },
    {
      name: 'Rattling strings against Csound',
      value: theirs / ours,
      unit: 'times as fast',
      target: { atLeast: 6 },
      method,
      differs:
        'Ours are modes to 20 kHz in single precision, under a one-sided rattle that is solved only while it touches. Csound’s are double-precision grids to 24 kHz, under an explicit two-sided one.',
    },
    {
      name: 'The same with the washers resting on the strings',
      value: theirs / pressed,
      unit: 'times as fast',
      method,
      differs: 'For context, our dearest case: a contact that is pressed shut is solved in every sample.',
    },
  ];
}
