import type { ReactNode } from 'react';
import { keyName, quantity } from '../music.js';
import { Cost } from '../pictures/cost.js';
import { Energy, Partials, SpectrogramPicture } from '../pictures/measures.js';
import { Motion } from '../pictures/motion.js';
import { Panel } from '../pictures/panel.js';
import { usePicture } from '../state/jobs.js';
import { useStudio, useWork } from '../state/store.js';
import { Macros } from './macros.js';

export function SoundView(): ReactNode {
  const key = useStudio((state) => state.key);
  const velocity = useStudio((state) => state.velocity);
  const note = { key, velocity, macros: useWork().now.macros };
  const picture = usePicture('portrait', note);
  const { result } = picture;
  const peak = result && `${keyName(key)}, peak ${quantity(Math.round(result.peakDecibels), 'dB')}`;
  return (
    <div className="sound">
      <Macros />
      <Motion note={note} />
      <Panel
        title="Cost"
        area="cost"
        note="of one core"
        picture={picture}
        help="An estimate of the share of one processor core that this note takes. Sound breaks up near 100%."
      >
        {result && <Cost cost={result.cost} />}
      </Panel>
      <Panel
        title="Spectrogram"
        area="gram"
        note={peak}
        picture={picture}
        help="The note’s frequencies over time. The key is let go at the dashed line."
      >
        {result && <SpectrogramPicture portrait={result} />}
      </Panel>
      <Panel
        title="Partials"
        area="partials"
        note="time to fade"
        picture={picture}
        help="How long each partial takes to fall by 60 dB. The brighter, the louder."
      >
        {result && <Partials portrait={result} />}
      </Panel>
      <Panel
        title="Energy"
        area="energy"
        picture={picture}
        help="The energy that each vibrating part holds as the note goes on."
      >
        {result && <Energy portrait={result} />}
      </Panel>
    </div>
  );
}
