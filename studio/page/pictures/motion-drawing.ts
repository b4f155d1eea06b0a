import { type Film, FULL_SWING } from '../../shared/protocol.js';
import { dot, INK, type Pen, stroke } from './canvas.js';

const TRAILS = 9;
const FRAMES_BETWEEN_TRAILS = 4;

function showTime(pen: Pen, width: number, height: number, film: Film, frame: number): void {
  pen.fillStyle = INK.text;
  pen.textAlign = 'right';
  pen.fillText(
    `${(1000 * (film.startSeconds + frame * film.frameSeconds)).toFixed(1)} ms`,
    width - 4,
    height - 3,
  );
}

export function drawLine(
  pen: Pen,
  width: number,
  height: number,
  film: Film,
  frames: Int16Array[],
  frame: number,
): void {
  const [left, right, middle] = [22, width - 22, (height - 8) / 2];
  const shape = (points: Int16Array): [number, number][] =>
    Array.from(points, (point, at) => [
      left + (at / (film.columns - 1)) * (right - left),
      middle - (point / FULL_SWING) * (middle - 8),
    ]);
  stroke(pen, INK.grid, 1, [
    [left, middle],
    [right, middle],
  ]);
  for (let trail = TRAILS; trail > 0; trail--) {
    const earlier = frames[frame - trail * FRAMES_BETWEEN_TRAILS];
    pen.globalAlpha = 0.34 * (1 - trail / (TRAILS + 1)) ** 2;
    if (earlier) stroke(pen, INK.warm, 1, shape(earlier));
  }
  const line = shape(frames[frame]);
  pen.globalAlpha = 0.12;
  stroke(pen, INK.warm, 8, line);
  pen.globalAlpha = 1;
  stroke(pen, '#ffd899', 2, line);
  pen.fillStyle = '#4a5160';
  for (const [x, end] of [
    [left - 6, 0],
    [right, film.columns - 1],
  ]) {
    const isHeld = frames.every((points) => Math.abs(points[end]) < FULL_SWING / 100);
    if (isHeld) pen.fillRect(x, middle - 14, 6, 28);
  }
  for (const { position } of film.touches) {
    const touched = line[Math.round(position * (film.columns - 1))];
    if (touched) dot(pen, INK.cool, ...touched, film.touches.length > 4 ? 2 : 4);
  }
  showTime(pen, width, height, film, frame);
}

export function drawSurface(
  pen: Pen,
  width: number,
  height: number,
  film: Film,
  frames: Int16Array[],
  frame: number,
): void {
  const { columns, lines } = film;
  const span = Math.min(width * 0.72, height * (film.round ? 2.4 : 3));
  const heightAt = (column: number, line: number): number =>
    frames[frame][line * columns + column] / FULL_SWING;
  const project = (column: number, line: number): [number, number] => {
    let [x, y] = [column / (columns - 1) - 0.5, line / (lines - 1) - 0.5];
    // Points beyond a round rim are drawn on it.
    const reach = film.round ? Math.max(2 * Math.hypot(x, y), 1) : 1;
    [x, y] = [x / reach, y / reach];
    return [width / 2 + span * x * (1 + 0.3 * y), height * (0.5 + 0.72 * y - 0.26 * heightAt(column, line))];
  };
  pen.lineWidth = 0.6;
  pen.strokeStyle = '#ffffff26';
  for (let line = 0; line < lines - 1; line++) {
    for (let column = 0; column < columns - 1; column++) {
      const lift = (heightAt(column, line) + heightAt(column + 1, line + 1)) / 2;
      const strength = Math.abs(lift) ** 0.7;
      pen.beginPath();
      for (const [along, across] of [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ])
        pen.lineTo(...project(column + along, line + across));
      pen.fillStyle = `rgb(${(lift > 0 ? [240, 180, 90] : [60, 160, 190]).map((value, at) => [32, 37, 47][at] * (1 - strength) + value * strength)})`;
      pen.fill();
      pen.stroke();
    }
  }
  for (const { position, across } of film.touches) {
    dot(pen, INK.cool, ...project(Math.round(position * (columns - 1)), Math.round(across * (lines - 1))), 3);
  }
  showTime(pen, width, height, film, frame);
}
