import { type ReactNode, useState } from 'react';
import type { JobNews, MapAxes, MapCell } from '../../shared/protocol.js';
import { JobButton } from '../controls/buttons.js';
import { keyName, quantity } from '../music.js';
import { Canvas, type ChartAxis, chart, type Draw, dot, INK, Legend } from '../pictures/canvas.js';
import { Panel } from '../pictures/panel.js';
import { useLongJob } from '../state/jobs.js';
import { useStudio } from '../state/store.js';

const SIZE = { columns: 14, rows: 14 };
const SLOW_PERIODS = 20;
const REGIMES: Record<MapCell['regime'], [string, string]> = {
  helmholtz: ['Clean', '#cf9a4c'],
  'multiple-slip': ['Whistling', '#2f6f86'],
  raucous: ['Scratchy', '#8a4050'],
  silent: ['Silent', '#3a4150'],
};
const MAPS = {
  schelleng: {
    title: 'Schelleng',
    about:
      'Holding a note: the forces that keep it clean at each distance from the bridge. The taller the gold band, the more forgiving the bow.',
  },
  guettler: {
    title: 'Guettler',
    about:
      'Starting a note: the force and acceleration that make it speak. The brighter the gold, the sooner it does.',
  },
};

/** Half a cell lies beyond the first and the last value. */
function axisOf(values: number[], logarithmic: boolean): ChartAxis {
  const beyond = (end: number, next: number): number =>
    logarithmic ? end * Math.sqrt(end / next) : end + (end - next) / 2;
  return {
    from: beyond(values[0], values[1]),
    to: beyond(values[values.length - 1], values[values.length - 2]),
    logarithmic,
    ticks: values.filter((_, index) => index % 3 === 0),
    text: (value) => quantity(Number(value.toPrecision(2))),
  };
}

function MapPanel({ map }: { map: keyof typeof MAPS }): ReactNode {
  const key = useStudio((state) => state.key);
  const playable = useStudio((state) => state.playable);
  const job = useLongJob('map');
  const [drawn, setDrawn] = useState<{
    axes: MapAxes;
    key: number;
    playable?: string;
    cells: NonNullable<JobNews['cell']>[];
  }>();
  const { title, about } = MAPS[map];
  const start = (): unknown =>
    job.run({ map, key, ...SIZE }, ({ axes, cell }) => {
      if (axes) setDrawn({ axes, key, playable, cells: [] });
      if (cell) setDrawn((before) => before && { ...before, cells: [...before.cells, cell] });
    });
  const draw: Draw = (pen, width, height) => {
    if (!drawn) return;
    const { x, y, scale, presetPoint } = drawn.axes;
    const frame = chart(
      pen,
      width,
      height,
      axisOf(x, scale === 'logarithmic'),
      axisOf(y, scale === 'logarithmic'),
    );
    const [wide, tall] = [(frame.right - frame.left) / x.length, (frame.bottom - frame.top) / y.length];
    for (const { column, row, regime, settlePeriods = 0 } of drawn.cells) {
      pen.globalAlpha = 1 - 0.65 * Math.min(settlePeriods / SLOW_PERIODS, 1);
      pen.fillStyle = REGIMES[regime][1];
      pen.beginPath();
      pen.roundRect(
        frame.left + column * wide + 1,
        frame.bottom - (row + 1) * tall + 1,
        wide - 2,
        tall - 2,
        2,
      );
      pen.fill();
    }
    pen.globalAlpha = 1;
    dot(pen, '#101217', frame.x(presetPoint.x), frame.y(presetPoint.y), 8);
    dot(pen, INK.bright, frame.x(presetPoint.x), frame.y(presetPoint.y), 5);
  };
  const clean = drawn?.cells.filter(({ regime }) => regime === 'helmholtz').length;
  return (
    <Panel
      title={title}
      note={drawn && `${keyName(drawn.key)}${drawn.playable === playable ? '' : ', before your last edit'}`}
      tools={<JobButton job={job} label={`Map ${keyName(key)}`} onClick={start} />}
      help={about}
    >
      <div className="map">
        <p>{about}</p>
        <small>{drawn?.axes.yLabel}</small>
        <div className="body">
          {drawn ? (
            <Canvas label={`${title} map: ${clean} of ${drawn.cells.length} strokes are clean`} draw={draw} />
          ) : (
            <p className="empty">
              Play the note you want to know about, then press Map. The model bows it{' '}
              {SIZE.columns * SIZE.rows} ways.
            </p>
          )}
        </div>
        <small>{drawn?.axes.xLabel}</small>
        <Legend entries={[...Object.values(REGIMES), ['This preset', INK.bright]]} />
      </div>
    </Panel>
  );
}

export function BowingView(): ReactNode {
  return (
    <div className="bowing">
      <MapPanel map="schelleng" />
      <MapPanel map="guettler" />
    </div>
  );
}
