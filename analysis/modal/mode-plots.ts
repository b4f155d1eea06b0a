import { largest } from '../algebra/vectors.js';
import type { Plot, Series } from '../plots/plot.js';
import type { Model } from '../structures/model.js';
import { figure, MILLIMETRES } from '../studies/wording.js';
import { glideCents, type ToldMode } from './mode-report.js';

const DRAWN_SHAPES = 4;
/** Of the peak: places that move less are drawn as still. */
const STILL_SHARE = 0.05;

function shapePlot(name: string, { places }: Model, modes: ToldMode[]): Plot {
  const x = places.map(([own]) => own);
  if (places.every(([, y = 0, z = 0]) => y === 0 && z === 0)) {
    const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
    const series = modes.slice(0, DRAWN_SHAPES).map(({ number, deflections, peak }) => ({
      label: `Mode ${number}`,
      x: order.map((at) => x[at]),
      y: order.map((at) => deflections[at] / peak),
    }));
    return { name: 'shape', title: `${name}: mode shapes`, xLabel: 'x (m)', yLabel: 'Deflection', series };
  }
  const [{ number, deflections }] = modes;
  const still = STILL_SHARE * largest(deflections);
  const series = ['One way', 'The other way', 'Nearly still'].flatMap((label, kind): Series[] => {
    const own = places.filter(
      (_, at) => kind === (deflections[at] > still ? 0 : deflections[at] < -still ? 1 : 2),
    );
    return own.length > 0
      ? [{ label, x: own.map((place) => place[0]), y: own.map((place) => place[1]), style: 'points' }]
      : [];
  });
  return {
    name: 'shape',
    title: `${name}: how mode ${number} moves`,
    xLabel: 'x (m)',
    yLabel: 'y (m)',
    toScale: true,
    series,
  };
}

export function plotsOf(name: string, model: Model, modes: ToldMode[], thicknesses: number): Plot[] {
  const hertz = modes.map((mode) => mode.hertz);
  const pitches: Plot = {
    name: 'pitches',
    title: `${name}: the pitch of each mode`,
    xLabel: 'Mode',
    yLabel: 'Frequency (Hz)',
    series: [{ label: 'Modes', x: modes.map(({ number }) => number), y: hertz, style: 'points' }],
  };
  const glides: Plot = {
    name: 'glides',
    title: `${name}: the glide of each mode at ${figure(thicknesses * model.thicknessMetres * MILLIMETRES, 3)} mm`,
    xLabel: 'Frequency (Hz)',
    yLabel: 'Glide (cents)',
    series: [
      {
        label: 'Modes',
        x: hertz,
        y: modes.map(({ stiffening = 0 }) => glideCents(stiffening, thicknesses)),
        style: 'points',
      },
    ],
  };
  return [
    pitches,
    ...(modes.some(({ stiffening }) => stiffening) ? [glides] : []),
    shapePlot(name, model, modes),
  ];
}
