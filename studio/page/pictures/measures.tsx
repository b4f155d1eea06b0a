import { memo, type ReactNode } from 'react';
import type { Portrait, Spectrogram } from '../../shared/protocol.js';
import { clamp, quantity } from '../music.js';
import {
  bytesOf,
  Canvas,
  type Chart,
  type ChartAxis,
  chart,
  type Draw,
  dot,
  hertzText,
  INK,
  Legend,
  type Pen,
  SERIES,
  stroke,
} from './canvas.js';

/** From silence to the loudest. */
const HEAT = [
  [14, 16, 21],
  [24, 44, 68],
  [38, 104, 128],
  [214, 148, 72],
  [255, 243, 208],
];
const PARTIAL_DEPTH_DECIBELS = 60;
const LONGEST_SECONDS = 120;
const ENERGY_UNITS = ['J', 'mJ', 'µJ', 'nJ', 'pJ', 'fJ'];

type Props = { portrait: Portrait };

const timeAxis = ({ seconds }: Spectrogram): ChartAxis => ({
  from: 0,
  to: seconds,
  ticks: [0, 1, 2, 3],
  text: (value) => `${value} s`,
});

function markRelease(pen: Pen, { x, top, bottom }: Chart, seconds: number): void {
  pen.setLineDash([3, 4]);
  stroke(pen, '#ffffff55', 1, [
    [x(seconds), top],
    [x(seconds), bottom],
  ]);
}

function imageOf({ columns, rows, levels }: Spectrogram): OffscreenCanvas {
  const image = new ImageData(columns, rows);
  bytesOf(levels).forEach((level, at) => {
    const heat = (level / 256) * (HEAT.length - 1);
    const [below, above] = HEAT.slice(Math.floor(heat));
    const pixel = (rows - 1 - (at % rows)) * columns + Math.floor(at / rows);
    image.data.set(
      [...below.map((value, channel) => value + (heat % 1) * (above[channel] - value)), 255],
      4 * pixel,
    );
  });
  const canvas = new OffscreenCanvas(columns, rows);
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

export const SpectrogramPicture = memo(({ portrait: { spectrogram, releaseSeconds } }: Props): ReactNode => {
  const draw: Draw = (pen, width, height) => {
    const hertz = {
      from: spectrogram.lowHertz,
      to: spectrogram.highHertz,
      logarithmic: true,
      ticks: [100, 1000, 10000],
      text: hertzText,
    };
    const frame = chart(pen, width, height, timeAxis(spectrogram), hertz);
    pen.imageSmoothingQuality = 'high';
    pen.drawImage(
      imageOf(spectrogram),
      frame.left,
      frame.top,
      frame.right - frame.left,
      frame.bottom - frame.top,
    );
    markRelease(pen, frame, releaseSeconds);
  };
  return <Canvas label="Spectrogram of the note" draw={draw} />;
});

export const Partials = memo(({ portrait: { partials } }: Props): ReactNode => {
  if (partials.length === 0) return <p className="empty">No partial stands out in this sound.</p>;
  const loudest = Math.max(...partials.map(({ decibels }) => decibels));
  const draw: Draw = (pen, width, height) => {
    const lowest = Math.min(...partials.map(({ hertz }) => hertz));
    const { x, y, bottom } = chart(
      pen,
      width,
      height,
      {
        from: lowest / 1.3,
        to: 16000,
        logarithmic: true,
        ticks: [100, 300, 1000, 3000, 10000],
        text: hertzText,
      },
      {
        from: 0.03,
        to: LONGEST_SECONDS,
        logarithmic: true,
        ticks: [0.1, 1, 10, LONGEST_SECONDS],
        text: (value) => (value === LONGEST_SECONDS ? 'held' : `${value} s`),
      },
    );
    for (const { hertz, decibels, decaySeconds } of partials) {
      const strength = clamp(1 + (decibels - loudest) / PARTIAL_DEPTH_DECIBELS, 0, 1);
      const top = y(Math.min(decaySeconds, LONGEST_SECONDS));
      pen.globalAlpha = 0.2 + 0.8 * strength ** 1.5;
      stroke(pen, INK.warm, 1 + strength / 2, [
        [x(hertz), bottom],
        [x(hertz), top],
      ]);
      dot(pen, INK.warm, x(hertz), top, 1 + 2.5 * strength);
    }
  };
  const [{ hertz, decaySeconds }] = partials;
  return (
    <Canvas
      label={`${partials.length} partials; the first, at ${quantity(hertz, 'Hz')}, fades in ${quantity(decaySeconds, 's')}`}
      draw={draw}
    />
  );
});

export const Energy = memo(({ portrait: { energy, spectrogram, releaseSeconds } }: Props): ReactNode => {
  const shown = energy.slice(0, SERIES.length);
  const draw: Draw = (pen, width, height) => {
    const to = 4 * Math.max(1e-9, ...shown.flatMap(({ joules }) => joules));
    const ticks = ENERGY_UNITS.map((_, step) => 1000 ** -step);
    const text = (joules: number): string => `1 ${ENERGY_UNITS[ticks.indexOf(joules)]}`;
    const frame = chart(pen, width, height, timeAxis(spectrogram), {
      from: to / 1e8,
      to,
      logarithmic: true,
      ticks,
      text,
    });
    shown.forEach(({ joules }, index) => {
      const step = spectrogram.seconds / joules.length;
      stroke(
        pen,
        SERIES[index],
        1.5,
        joules.map((value, at) => [frame.x((at + 1) * step), frame.y(Math.max(value, 1e-30))]),
      );
    });
    markRelease(pen, frame, releaseSeconds);
  };
  return (
    <>
      <Canvas label="Energy of each part over time" draw={draw} />
      <Legend entries={shown.map(({ part }, index) => [part, SERIES[index]])} />
    </>
  );
});
