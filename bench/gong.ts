import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Preset } from '../engine/instrument/schema.js';
import { findPreset } from '../host-bridge/presets/catalogue.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { coreShare } from './load.js';
import type { Row } from './row.js';

const CORE = '% of a core';
const BAKE_AND_REPORT = `
  const { bakePreset } = await import(process.argv[1]);
  bakePreset(process.argv[2], () => {});
  console.log(JSON.stringify(process.resourceUsage()));`;

/** In a process of its own, whose peak memory is then the bake's alone. */
function benchBake(): Row[] {
  const folder = mkdtempSync(join(tmpdir(), 'tautline-bench-'));
  try {
    const copy = join(folder, 'gong.json');
    copyFileSync(findPreset('gong'), copy);
    const baker = new URL('../analysis/bake/bake-preset.js', import.meta.url).href;
    const report = execFileSync(process.execPath, [
      '--input-type=module',
      '-e',
      BAKE_AND_REPORT,
      baker,
      copy,
    ]);
    const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(report.toString());
    const method = 'A copy of the preset, in a new process.';
    return [
      {
        name: 'Baking the gong',
        value: (userCPUTime + systemCPUTime) / 1e6,
        unit: 's',
        target: { atMost: 120 },
        method,
      },
      {
        name: 'Peak memory of that bake',
        value: maxRSS / 1024,
        unit: 'MB',
        target: { atMost: 2000 },
        method,
      },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** `coreShare` plays the bottom of the range, so this puts the dearest key there. The pace stays the same. */
function onTopKey(preset: Preset): Preset {
  const [low, high] = preset.range;
  const parts = Object.entries(preset.parts).map(([name, part]) => [
    name,
    part.type === 'nonlinear' ? { ...part, detuneCents: 100 * (high - low) } : part,
  ]);
  return { ...preset, parts: Object.fromEntries(parts) };
}

export function benchGong(): Row[] {
  const { preset } = loadPreset('gong');
  const modes = Object.values(preset.parts).find((part) => part.type === 'nonlinear')?.modes;
  return [
    ...benchBake(),
    {
      name: `A gong of ${modes?.coupledCount} coupled modes, with dense ones to 16 kHz`,
      value: Math.max(coreShare(preset, 1), coreShare(onTopKey(preset), 1)),
      unit: CORE,
      target: { atMost: 40 },
      method: 'The first second of one stroke, with the room, on the dearer end of its range.',
    },
    ...['gong', 'thunder-sheet', 'opera-gong', 'kalimba'].map((name): Row => {
      const { preset } = loadPreset(name);
      return {
        name: `All ${preset.voices.count} voices of ${name}`,
        value: coreShare(preset, preset.voices.count),
        unit: CORE,
        target: { atMost: 60 },
        method: 'Struck together and held for a second, with the room.',
      };
    }),
  ];
}
