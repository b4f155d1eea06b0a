import { Pause, Play } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { resonators } from '../../shared/changes.js';
import { type Film, FULL_SWING, type NoteRequest, type PresetData } from '../../shared/protocol.js';
import { IconButton, Segments } from '../controls/buttons.js';
import { quantity } from '../music.js';
import { usePicture } from '../state/jobs.js';
import { useStudio } from '../state/store.js';
import { bytesOf, Canvas, type Draw } from './canvas.js';
import { drawLine, drawSurface } from './motion-drawing.js';
import { Panel } from './panel.js';

const FRAMES_PER_SECOND = 40;
const MOMENTS: [number, string][] = [
  [0, 'Attack'],
  [0.3, 'Ringing'],
  [1.5, 'Late'],
];

function useProjector(film: Film | undefined, playing: boolean): Draw | undefined {
  const reel = useMemo(() => {
    if (!film) return undefined;
    const points = new Int16Array(bytesOf(film.points).buffer);
    const size = film.columns * film.lines;
    const frames = Array.from({ length: points.length / size }, (_, frame) =>
      points.subarray(frame * size, (frame + 1) * size),
    );
    // Begins where there is something to see.
    return {
      frames,
      at: Math.max(
        frames.findIndex((frame) => frame.some((point) => Math.abs(point) > 0.8 * FULL_SWING)),
        0,
      ),
    };
  }, [film]);
  return useMemo(() => {
    if (!film || !reel) return undefined;
    let last: number | undefined;
    return (pen, width, height, milliseconds) => {
      if (playing) reel.at += ((milliseconds - (last ?? milliseconds)) * FRAMES_PER_SECOND) / 1000;
      last = milliseconds;
      (film.lines > 1 ? drawSurface : drawLine)(
        pen,
        width,
        height,
        film,
        reel.frames,
        Math.floor(reel.at) % reel.frames.length,
      );
    };
  }, [film, reel, playing]);
}

export function Motion({ note }: { note: NoteRequest }): ReactNode {
  const kinds = useStudio((state) => state.kinds);
  const data = useStudio((state) => state.data) as PresetData;
  const [startSeconds, setStartSeconds] = useState(0);
  const [chosen, setChosen] = useState('');
  const [playing, setPlaying] = useState(!matchMedia('(prefers-reduced-motion: reduce)').matches);
  // A body is known by its sound alone, and has no shape to draw.
  const parts = [...resonators(kinds, data, false), ...resonators(kinds, data, true)].filter(
    (name) => !['body', 'mass', 'stringSet', 'openStrings', 'soundboard'].includes(data.parts[name].type),
  );
  const part = parts.includes(chosen) ? chosen : parts[0];
  const picture = usePicture('film', part ? { ...note, part, startSeconds } : undefined);
  const film = part ? picture.result : undefined;
  const draw = useProjector(film, playing);
  const slower = film && Number((1 / (film.frameSeconds * FRAMES_PER_SECOND)).toPrecision(2));
  const tools = (
    <>
      {parts.length > 1 && (
        <label className="chip">
          <select aria-label="Part in motion" value={part} onChange={({ target }) => setChosen(target.value)}>
            {parts.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
      )}
      <Segments options={MOMENTS} value={startSeconds} onChange={(seconds) => setStartSeconds(seconds)} />
      <IconButton
        label={playing ? 'Pause the motion' : 'Play the motion'}
        icon={playing ? Pause : Play}
        onClick={() => setPlaying(!playing)}
      />
    </>
  );
  return (
    <Panel
      title="Motion"
      area="motion"
      note={film && `${slower} times slower, swinging ${quantity(film.peakMetres, 'm')}`}
      tools={part && tools}
      picture={part ? picture : undefined}
      help="The simulation’s own state in slow motion, with the swing magnified. Blue dots are where other parts touch."
    >
      {draw && <Canvas label={`${part} in slow motion`} draw={draw} moves={playing} />}
      {!part && <p className="empty">No part of this preset has a shape to draw.</p>}
    </Panel>
  );
}
