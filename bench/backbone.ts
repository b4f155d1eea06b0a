import { backbone } from '../analysis/studies/backbone.js';
import { structureSubject } from '../analysis/studies/subject.js';
import { structurePlan } from '../engine/plans/structure-plan.js';
import { cpuSeconds } from './load.js';
import type { Row } from './row.js';

const OUTLINES = {
  square: { shape: 'rectangle', lengthMetres: 0.24, widthMetres: 0.24 },
  disc: { shape: 'disc', radiusMetres: 0.15 },
};

export function benchBackbone(): Row[] {
  return Object.entries(OUTLINES).map(([name, outline]) => {
    const plan = structurePlan.parse({ type: 'plate', outline, thicknessMetres: 0.001, material: 'bronze' });
    const value = cpuSeconds(() => {
      const { stopped } = backbone.run(
        structureSubject(name, plan, {}),
        backbone.options.parse({ toThicknesses: 1.5 }),
        {
          onProgress() {},
          cancelled: () => false,
        },
      );
      if (stopped) throw new Error(`The ${name}’s backbone stopped short: ${stopped}`);
    });
    return {
      name: `Backbone of a clamped ${name}`,
      value,
      unit: 's',
      target: { atMost: 10 },
      method:
        'Processor time from the plan to 1.5 thicknesses, with the default modes and harmonics, and the stability of every row.',
    };
  });
}
