import type { ReactNode } from 'react';
import { type Comparison, OUTLINE, type Outline } from '../../shared/protocol.js';
import { Canvas, type ChartAxis, chart, type Draw, hertzText, INK, Legend, stroke } from './canvas.js';

const AXES: Record<keyof Outline, ChartAxis> = {
  spectrum: {
    from: OUTLINE.lowHertz,
    to: OUTLINE.highHertz,
    logarithmic: true,
    ticks: [100, 300, 1000, 3000, 10000],
    text: hertzText,
  },
  envelope: { from: 0, to: OUTLINE.seconds, ticks: [0, 1, 2, 3], text: (seconds) => `${seconds} s` },
};

/** A recorded note over the model's. */
export function Overlay({ comparison, of }: { comparison: Comparison; of: keyof Outline }): ReactNode {
  const draw: Draw = (pen, width, height) => {
    const levels = {
      from: of === 'spectrum' ? -85 : -60,
      to: 2,
      ticks: [0, -20, -40, -60, -80],
      text: (level: number) => `${level} dB`,
    };
    const { y, left, right, bottom } = chart(pen, width, height, AXES[of], levels);
    const lineOf = (values: number[] = []): [number, number][] =>
      values.map((level, at) => [
        left + ((at + 0.5) / (of === 'spectrum' ? values.length : OUTLINE.steps)) * (right - left),
        y(level),
      ]);
    const recorded = lineOf(comparison.recording?.[of]);
    stroke(pen, INK.cool, 1.2, recorded);
    pen.lineTo(recorded.at(-1)?.[0] ?? left, bottom);
    pen.lineTo(left, bottom);
    pen.fillStyle = `${INK.cool}26`;
    pen.fill();
    stroke(pen, INK.warm, 1.2, lineOf(comparison.model?.[of]));
  };
  if (comparison.problem) return <p className="empty">{comparison.problem}</p>;
  return (
    <>
      <Canvas label={`The ${of} of the recording and of the model`} draw={draw} />
      <Legend
        entries={[
          ['Recording', INK.cool],
          ['Model', INK.warm],
        ]}
      />
    </>
  );
}
