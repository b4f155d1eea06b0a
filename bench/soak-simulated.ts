// The workers, rings and mixer of `play`, drained as fast as they can go in place of by a device.
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { requireAudioAddon } from '../host-bridge/audio/stream.js';
import { isProgramChange } from '../host-bridge/files/sequence.js';
import { pushEvent } from '../host-bridge/live/event-ring.js';
import { choosePreset, Part } from '../host-bridge/live/part.js';
import { Players } from '../host-bridge/live/players.js';
import { RATE_HERTZ } from './load.js';
import { Findings, LONGEST_REST_SECONDS, type Programme, stintsOf } from './soak-programme.js';

const BLOCK_FRAMES = 1024;
const BUFFER_BLOCKS = 8;
const PATIENCE_SECONDS = 10;
/** A new engine takes a second or so on the clock. Here it may take this much playing. */
const BUILD_SECONDS = 1;

export async function simulate(programme: Programme): Promise<Findings> {
  const findings = new Findings();
  const addon = requireAudioAddon();
  addon.configure(RATE_HERTZ, BLOCK_FRAMES, BUFFER_BLOCKS, true);
  const players = new Players(addon, ({ message }) => findings.complaints.push(message));
  const part = new Part(choosePreset(programme.presets[0]), 1, {
    players,
    sound: { nativeKernels: true },
    sampleRateHertz: () => RATE_HERTZ,
    notify: findings.notify,
  });
  const output = new Float32Array(2 * BLOCK_FRAMES);
  const frameNow = (): number => addon.status().frames;
  const playUntil = async (frame: number): Promise<void> => {
    while (frameNow() < frame) {
      addon.pull(output, 2, PATIENCE_SECONDS);
      findings.hear(output, output.length);
      await setImmediate();
    }
  };

  await part.start();
  for (const stint of stintsOf(programme)) {
    const start = frameNow();
    let changeSeconds = Number.POSITIVE_INFINITY;
    for (const { seconds, bytes } of stint.messages) {
      const frame = start + seconds * RATE_HERTZ;
      if (seconds >= Math.min(changeSeconds + BUILD_SECONDS, stint.seconds)) await part.settled;
      await playUntil(frame - BLOCK_FRAMES);
      if (isProgramChange(bytes)) {
        changeSeconds = seconds;
        part.select(programme.presets[bytes[1]]);
      } else {
        pushEvent(part.memory.live, frame + BUFFER_BLOCKS * BLOCK_FRAMES, bytes);
      }
    }
    await playUntil(frameNow() + (BUFFER_BLOCKS + 3) * BLOCK_FRAMES);
    findings.endStint(stint, players.heldNotes);
  }
  for (let rest = 0; rest < LONGEST_REST_SECONDS && (players.voices > 0 || players.count > 1); rest++) {
    await playUntil(frameNow() + RATE_HERTZ);
    // A worker that has faded out needs a moment on the clock to end.
    if (players.voices === 0) await sleep(50);
  }
  findings.stuckNotes += players.voices;
  findings.strayWorkers = players.count - 1;
  findings.unstableNotes = players.faults;
  findings.shedNotes = players.shedNotes;
  part.close();
  await players.close();
  return findings;
}
