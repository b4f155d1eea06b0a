/** What a new instrument starts from. */
export const PLAIN_STRING = `{
  "formatVersion": 1,
  "description": "A plain plucked string",
  "range": [36, 96],
  "voices": { "count": 12 },
  "parts": {
    "string": { "type": "string", "bridgeCoupling": 0.3 },
    // A draw that lasts several periods would let the finger damp the note.
    "finger": { "type": "pluck", "on": "string", "drawSeconds": { "byKey": { "36": 0.008, "96": 0.001 } } },
    // Stops the string when the key is let go.
    "hand": { "type": "damper", "on": "string" },
    "bridge": { "type": "pickup", "from": "string", "gainDecibels": 10 }
  },
  "controls": {
    "velocity": { "finger.forceNewtons": { "times": [0.1, 1.3] }, "finger.hardness": { "plus": [-0.2, 0.2] } }
  },
  "macros": {
    "hardness": { "label": "Hardness", "targets": { "finger.hardness": { "plus": [-0.4, 0.4] } } },
    "decay": {
      "label": "Sustain",
      "targets": {
        "string.decaySeconds": { "times": [0.1, 1, 4] },
        "string.trebleDecaySeconds": { "times": [0.1, 1, 4] }
      }
    },
    "position": { "label": "Position", "targets": { "finger.position": { "times": [0.25, 1, 2.4] } } },
    "stiffness": { "label": "Stiffness", "targets": { "string.inharmonicity": { "times": [0.1, 1, 100] } } }
  }
}
`;
