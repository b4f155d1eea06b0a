import { FORMAT_VERSION, type Preset, presetSchema } from '../../engine/instrument/schema.js';

/** A plucked string on a body of no colour: where a fit starts when there is nothing better. */
export function plainString(): Preset {
  return presetSchema.parse({
    formatVersion: FORMAT_VERSION,
    description: 'A plain plucked string',
    range: [36, 88],
    parts: {
      string: { type: 'string', bridge: 'body', bridgeCoupling: 0.3 },
      finger: {
        type: 'pluck',
        on: 'string',
        // A draw that lasts several periods would let the finger damp the note.
        drawSeconds: { byKey: { 36: 0.008, 88: 0.0012 } },
      },
      hand: { type: 'damper', on: 'string' },
      vibrato: { type: 'vibrato', on: 'string' },
      saddle: { type: 'pickup', from: 'string', to: 'body' },
      body: { type: 'body', denseModes: { count: 240, fromHertz: 60, irregularity: 0.3 } },
      microphones: { type: 'pickup', from: 'body', gainDecibels: 8 },
      room: { type: 'room', levelDecibels: -18 },
    },
    controls: {
      velocity: {
        'finger.forceNewtons': { times: [0.08, 0.3, 0.7, 1.2, 1.8] },
        'finger.hardness': { plus: [-0.2, 0.12] },
      },
      modWheel: { 'vibrato.depthCents': { plus: [0, 30] } },
      timbre: { 'finger.position': { times: [2, 1, 0.35] } },
    },
    macros: {
      hardness: { label: 'Soft to hard', targets: { 'finger.hardness': { plus: [-0.35, 0.35] } } },
      decay: {
        label: 'Sustain',
        targets: {
          'string.decaySeconds': { times: [0.1, 1, 4] },
          'string.trebleDecaySeconds': { times: [0.1, 1, 4] },
        },
      },
      position: { label: 'Bridge to neck', targets: { 'finger.position': { times: [0.25, 1, 2.4] } } },
      stiffness: { label: 'Stiffness', targets: { 'string.inharmonicity': { times: [0.1, 1, 60] } } },
      body: { label: 'Body size', targets: { 'body.size': { times: [0.6, 1, 1.6] } } },
      room: { label: 'Room', targets: { 'room.levelDecibels': { plus: [-30, 0, 12] } } },
    },
  });
}
