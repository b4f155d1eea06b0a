import { join } from 'node:path';
import type { Preset } from '../../engine/instrument/schema.js';
import { packageRoot } from '../../host-bridge/package-root.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { FACTORY_PROGRAMS } from '../../host-bridge/presets/programs.js';

let source: Preset | undefined;

/** An effect makes no sound of its own, so the keys play the first factory instrument into it. */
export function effectSource(): Preset {
  source ??= loadPreset(join(packageRoot, 'presets', `${FACTORY_PROGRAMS[0]}.json`)).preset;
  return source;
}
