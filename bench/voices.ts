import { typeScriptKernels } from '../engine/kernels/typescript.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { coreShare } from './load.js';
import type { Row } from './row.js';

export function benchVoices(): Row[] {
  const [nylon, steel] = ['nylon-guitar', 'steel-guitar'].map((name) => loadPreset(name).preset);
  const method = 'notes held for a second, with body and room';
  const unit = '% of a core';
  return [
    {
      name: '32 plucked voices, native against TypeScript',
      value: coreShare(nylon, 32, typeScriptKernels) / coreShare(nylon, 32),
      unit: 'times as fast',
      target: { atLeast: 4 },
      method: `nylon-guitar; ${method}`,
    },
    {
      name: '64 plucked voices with tension modulation',
      value: coreShare(steel, 64),
      unit,
      target: { atMost: 50 },
      method: `steel-guitar; ${method}`,
    },
  ];
}
