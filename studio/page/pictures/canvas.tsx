import { type ReactNode, useEffect, useRef } from 'react';

export const INK = {
  grid: '#ffffff12',
  text: '#8d95a3',
  warm: '#f0b45a',
  cool: '#5cc8d7',
  bright: '#eceff4',
};
export const SERIES = [INK.warm, INK.cool, '#b79cf2', '#7fd191', '#ee8b8b', '#9aa7bd'];

export type Pen = CanvasRenderingContext2D;
export type Draw = (pen: Pen, width: number, height: number, milliseconds: number) => void;

/** Fills its parent. `draw` works in CSS pixels, and runs for every frame if the picture `moves`. */
export function Canvas({ label, draw, moves }: { label: string; draw: Draw; moves?: boolean }): ReactNode {
  const ref = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const canvas = ref.current as HTMLCanvasElement;
    const pen = canvas.getContext('2d') as Pen;
    let request = 0;
    const paint = (milliseconds: number): void => {
      const { clientWidth, clientHeight } = canvas;
      const [width, height] = [clientWidth, clientHeight].map((size) => Math.round(size * devicePixelRatio));
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      pen.reset();
      pen.scale(devicePixelRatio, devicePixelRatio);
      pen.font = '10px "Inter Variable", sans-serif';
      pen.lineJoin = 'round';
      draw(pen, clientWidth, clientHeight, milliseconds);
      if (moves) request = requestAnimationFrame(paint);
    };
    const observer = new ResizeObserver(() => {
      cancelAnimationFrame(request);
      request = requestAnimationFrame(paint);
    });
    observer.observe(canvas);
    return () => {
      observer.disconnect();
      cancelAnimationFrame(request);
    };
  }, [draw, moves]);
  return <canvas ref={ref} role="img" aria-label={label} />;
}

export interface ChartAxis {
  from: number;
  to: number;
  logarithmic?: boolean;
  ticks: number[];
  text(value: number): string;
}

export interface Chart {
  x(value: number): number;
  y(value: number): number;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export const hertzText = (hertz: number): string => (hertz < 1000 ? `${hertz} Hz` : `${hertz / 1000} kHz`);

/** Draws the grid and its labels, and clips what follows to the inside. */
export function chart(pen: Pen, width: number, height: number, across: ChartAxis, up: ChartAxis): Chart {
  const [left, right, top, bottom] = [44, width - 6, 6, height - 17];
  const share = ({ from, to, logarithmic }: ChartAxis, value: number): number =>
    logarithmic ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
  const x = (value: number): number => left + share(across, value) * (right - left);
  const y = (value: number): number => bottom - share(up, value) * (bottom - top);
  const mark = (
    axis: ChartAxis,
    rule: (tick: number) => void,
    label: (text: string, tick: number) => void,
  ): void => {
    for (const tick of axis.ticks.filter((value) => Math.abs(share(axis, value) - 0.5) < 0.501)) {
      pen.fillStyle = INK.grid;
      rule(tick);
      pen.fillStyle = INK.text;
      label(axis.text(tick), tick);
    }
  };
  pen.textAlign = 'center';
  mark(
    across,
    (tick) => pen.fillRect(Math.round(x(tick)), top, 1, bottom - top),
    (text, tick) =>
      pen.fillText(text, Math.min(x(tick), width - pen.measureText(text).width / 2), height - 3),
  );
  pen.textAlign = 'right';
  mark(
    up,
    (tick) => pen.fillRect(left, Math.round(y(tick)), right - left, 1),
    (text, tick) => pen.fillText(text, left - 6, y(tick) + 3),
  );
  pen.beginPath();
  pen.rect(left, top - 4, right - left + 4, bottom - top + 4);
  pen.clip();
  return { x, y, left, right, top, bottom };
}

export function stroke(
  pen: Pen,
  colour: string | CanvasGradient,
  width: number,
  points: [number, number][],
): void {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

export function dot(pen: Pen, colour: string, x: number, y: number, radius: number): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
}

export function bytesOf(base64: string): Uint8Array {
  return Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
}

export function Legend({ entries }: { entries: [string, string][] }): ReactNode {
  return (
    <ul className="legend">
      {entries.map(([name, colour]) => (
        <li key={name}>
          <i style={{ background: colour }} />
          {name}
        </li>
      ))}
    </ul>
  );
}
