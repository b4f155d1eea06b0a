// npm run gallery: draws the spectrogram of each factory preset, as the studio measures it.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';
import { packageRoot } from '../host-bridge/package-root.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { FACTORY_EFFECTS, FACTORY_PROGRAMS } from '../host-bridge/presets/programs.js';
import { effectSource } from '../studio/server/effect-source.js';
import { portrait } from '../studio/server/lab/portrait.js';
import { RATE_HERTZ, type Spectrogram } from '../studio/shared/protocol.js';

const FOLDER = join(packageRoot, 'docs/gallery');
const VELOCITY = 120;
const PIXELS_PER_COLUMN = 2;
const SHADES = 32;

/** From black through red and yellow to white. */
const PALETTE = Array.from({ length: SHADES }, (_, shade) =>
  [0, 1, 2].map((colour) =>
    Math.round(255 * Math.min(Math.max((2.6 * shade) / (SHADES - 1) - 0.8 * colour, 0), 1)),
  ),
);

function picture({ columns, rows, levels }: Spectrogram): Uint8Array {
  const bytes = Buffer.from(levels, 'base64');
  const width = PIXELS_PER_COLUMN * columns;
  const data = Uint8Array.from({ length: width * rows }, (_, pixel) => {
    const column = Math.floor((pixel % width) / PIXELS_PER_COLUMN);
    const row = rows - 1 - Math.floor(pixel / width);
    return (bytes[column * rows + row] * SHADES) >> 8;
  });
  return encode({ width, height: rows, data, channels: 1, palette: PALETTE }, { zlib: { level: 9 } });
}

mkdirSync(FOLDER, { recursive: true });
for (const name of [...FACTORY_PROGRAMS, ...FACTORY_EFFECTS]) {
  const { preset } = loadPreset(join(packageRoot, 'presets', `${name}.json`));
  const source = FACTORY_EFFECTS.includes(name) ? effectSource() : undefined;
  const [low, high] = (source ?? preset).range;
  const note = { key: Math.round((low + high) / 2), velocity: VELOCITY, macros: [] };
  const { spectrogram } = portrait(
    { preset, source, sampleRateHertz: RATE_HERTZ },
    note,
    loadNativeKernels(),
  );
  writeFileSync(join(FOLDER, `${name}.png`), picture(spectrogram));
}
