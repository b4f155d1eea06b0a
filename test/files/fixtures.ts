import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EngineRack } from '../../host-bridge/offline/engine-rack.js';
import { PIECE_FRAMES } from '../../host-bridge/offline/stem-ring.js';

/** A small instrument that is quick to build and render. One field a line, for tests of line numbers. */
export const SMALL_PRESET = `// Café: a comment.
{
  "formatVersion": 1,
  "description": "Pincé",
  "range": [40, 80],
  "voices": { "count": 4 },
  "parts": {
    "string": {
      "type": "string",
      "maxPartials": 12,
      "decaySeconds": { "byKey": { "40": 20, "80": 10 } },
      "lengthMetres": 0.6,
    },
    "pluck": { "type": "pluck", "on": "string" },
    "damper": { "type": "damper", "on": "string" },
    "out": { "type": "pickup", "from": "string", "gainDecibels": -12 },
    "room": { "type": "room" },
  },
}
`;

/** Writes a file, as JSON unless it is text or bytes, and returns its path. */
export function put(folder: string, name: string, content: string | Uint8Array | object): string {
  const path = join(folder, name);
  const raw = typeof content === 'string' || content instanceof Uint8Array;
  writeFileSync(path, raw ? content : JSON.stringify(content, undefined, 2));
  return path;
}

/** A sequence from rows of `[seconds, ...bytes]`. */
export function sequenceOf(endSeconds: number, ...rows: number[][]) {
  const messages = rows.map(([seconds, ...bytes]) => ({ seconds, bytes: Uint8Array.from(bytes) }));
  return { messages, endSeconds };
}

/** Dry and at 48 kHz, unless told otherwise. */
export function renderWhole(sequence, preset, options = {}) {
  const rack = new EngineRack(sequence, preset, { sampleRateHertz: 48000, dry: true, ...options });
  const piece = [0, 1].map(() => new Float32Array(PIECE_FRAMES));
  const sides: Float32Array[][] = [[], []];
  try {
    for (let frames = rack.read(...piece); frames !== 0; frames = rack.read(...piece)) {
      for (const side of [0, 1]) sides[side].push(piece[side].slice(0, frames ?? 0));
    }
  } finally {
    rack.close();
  }
  const [left, right] = sides.map(
    (pieces) =>
      new Float32Array(new Uint8Array(Buffer.concat(pieces.map(({ buffer }) => Buffer.from(buffer)))).buffer),
  );
  return { left, right };
}

export function peakOf(samples: Float32Array, fromSeconds = 0, toSeconds = Infinity): number {
  const span = samples.subarray(fromSeconds * 48000, toSeconds * 48000);
  return span.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
}

/** Compares long arrays without printing them. */
export function largestDifference(a: Float32Array, b: Float32Array): number {
  return a.length === b.length ? peakOf(a.map((sample, frame) => sample - b[frame])) : Infinity;
}
