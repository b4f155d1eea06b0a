import { firstValueFrom, fromEvent, map, merge, ReplaySubject } from 'rxjs';
import { InputError } from '../engine/input-error.js';
import { NoAudioError } from '../host-bridge/audio/backend.js';
import { refuseToOverwrite } from '../host-bridge/files/same-file.js';
import { demoFor } from '../host-bridge/live/demo.js';
import { choosePreset } from '../host-bridge/live/part.js';
import { LiveSession, type SessionOptions } from '../host-bridge/live/session.js';
import { SheddingNotice } from '../host-bridge/live/shedding-notice.js';
import type { Zone } from '../host-bridge/midi/zones.js';
import { FACTORY_PROGRAMS } from '../host-bridge/presets/programs.js';
import { printResult, say } from './messages.js';
import type { PlayFlags } from './play.js';
import { loadSound } from './sound.js';
import { StatusLine } from './status-line.js';

const STATUS_MILLISECONDS = 250;
const ADVICE =
  'Connect an output or start your sound server; `tautline devices` lists what is found.\n' +
  '`tautline render` and `tautline play --demo` write WAV files and need no device.';
const SHEDDING_ADVICE = 'A lower --sample-rate, --dry or a lighter preset leaves room for more.';

function sessionOptions(
  flags: PlayFlags,
  zones: readonly Zone[],
  notify: (text: string) => void,
): SessionOptions {
  const programs = flags.programs ?? FACTORY_PROGRAMS;
  const preset = choosePreset(flags.preset ?? programs[0]);
  // A misspelt program should show now, and not in the middle of a performance.
  for (const name of [...(flags.programs ?? []), ...zones.map((zone) => zone.preset)]) {
    choosePreset(name);
  }
  const recordPaths = flags.record ?? [];
  for (const path of recordPaths) refuseToOverwrite(path, [flags.tuning, flags.keymap, ...preset.files]);
  const { kernels, ...sound } = loadSound(flags);
  return {
    preset,
    programs,
    sound: { ...sound, nativeKernels: kernels !== undefined },
    output: {
      backend: flags.backend,
      device: flags.device,
      sampleRateHertz: flags.sampleRate,
      blockFrames: flags.block,
      bufferBlocks: flags.buffer,
    },
    midiPorts: flags.midi ?? [],
    routing: { channels: flags.channel, transposeSemitones: flags.transpose ?? 0, zones },
    learning: {
      learn: flags.learn ?? [],
      assignments: flags.map ?? new Map(),
      forget: flags.forget ?? false,
    },
    recordPaths,
    notify,
  };
}

export async function runPlay(flags: PlayFlags, zones: readonly Zone[]): Promise<void> {
  const line = new StatusLine(process.stderr);
  const options = sessionOptions(flags, zones, (text) => line.say(text));
  const demo = flags.demo ? demoFor(options.preset.preset, flags.voices) : undefined;

  // Listening lasts until the files are closed, because npm passes on a Ctrl-C that has come directly too.
  const interrupted = new ReplaySubject<unknown>(1);
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'].map((name) => fromEvent(process, name));
  const listening = merge(...signals).subscribe(interrupted);

  let session: LiveSession;
  try {
    session = await LiveSession.start(options);
  } catch (error) {
    listening.unsubscribe();
    if (!(error instanceof NoAudioError)) throw error;
    if (!demo) throw new InputError(`${error.message}\n${ADVICE}`);
    say(`${error.message} Writing the demo to a file instead.`);
    return (await import('./play-demo-file.js')).writeDemoFile(demo, options, flags.sampleRate);
  }

  if (demo) session.schedule(demo);
  const notice = new SheddingNotice(options.notify, SHEDDING_ADVICE);
  const timer = setInterval(() => {
    const status = session.status();
    notice.update(status.shedNotes);
    line.show(status);
  }, STATUS_MILLISECONDS);
  const crash = await firstValueFrom(merge(interrupted.pipe(map(() => undefined)), session.crashes));
  clearInterval(timer);
  line.end(session.status());
  for (const path of await session.stop()) printResult(path);
  if (crash) throw crash;
}
