import { setTimeout as sleep } from 'node:timers/promises';
import { type Observable, ReplaySubject, Subject } from 'rxjs';
import { CHANNEL_COUNT, Controller } from '../../engine/voices/controllers.js';
import type { AudioAddon } from '../audio/addon.js';
import { describeDevice } from '../audio/choose-device.js';
import { AudioOutput } from '../audio/output.js';
import { type OutputRequest, openStream, requireAudioAddon } from '../audio/stream.js';
import type { Sequence } from '../files/sequence.js';
import type { ControllerMap } from '../midi/controller-map.js';
import { CONTROL_CHANGE, kindOf, type MidiEvent, PROGRAM_CHANGE, startsNote } from '../midi/event.js';
import { midiGraph, type Routing } from '../midi/graph.js';
import { MidiInputs } from '../midi/inputs.js';
import type { RoutedEvent } from '../midi/zones.js';
import { pushEvent } from './event-ring.js';
import { type LearningOptions, promptForControl, rememberingControllerMap } from './learning.js';
import { choosePreset, Part, type PresetChoice } from './part.js';
import { Players } from './players.js';
import { AudioRecorder, isMidiPath, MidiRecorder, type Recorder } from './recorder.js';
import type { SoundOptions } from './worker-contract.js';

const FADE_SECONDS = 0.2;

export interface SessionOptions {
  preset: PresetChoice;
  /** The preset of each program number. */
  programs: readonly string[];
  sound: SoundOptions;
  output: OutputRequest;
  /** Parts of port names; none means all ports. */
  midiPorts: readonly string[];
  routing: Routing;
  learning: LearningOptions;
  /** At most one audio file, and any MIDI files. */
  recordPaths: readonly string[];
  /** Hears all that a player should be told. The text may come from devices and files. */
  notify(text: string): void;
}

export interface SessionStatus {
  presets: string[];
  connected: boolean;
  /** Those that are being built or ring out included. */
  engines: number;
  voices: number;
  /** Notes that a key or a pedal holds. */
  heldNotes: number;
  /** The busiest worker's share of the time since the last status. */
  load: number;
  latencySeconds: number;
  dropouts: number;
  /** Voices silenced for turning non-finite. */
  faults: number;
  /** Notes faded early for want of time. */
  shedNotes: number;
  /** Whether some engine has less than its full polyphony just now. */
  voicesHeldDown: boolean;
}

/** Live playing, from the MIDI ports to the audio device. A process can run one, once. */
export class LiveSession {
  private readonly crashed = new ReplaySubject<Error>(1);
  /** Emits if an engine fails while it plays. The session should then be stopped. */
  readonly crashes: Observable<Error> = this.crashed;
  private readonly stopping = new Subject<void>();
  private readonly players: Players;
  private readonly parts: Part[];
  private readonly inputs: MidiInputs;
  private recorders: Recorder[] = [];
  private readonly saved: string[] = [];
  private recordingError: unknown;
  private builtRateHertz: number;
  private statusFrames = 0;
  private earlyDropouts = 0;

  /** Resolves once notes can be played. Throws `NoAudioError` if there is nothing to play on. */
  static async start(options: SessionOptions): Promise<LiveSession> {
    // Mistakes in files are reported before any device is touched.
    const zonePresets = options.routing.zones.map((zone) => choosePreset(zone.preset));
    const controllers = rememberingControllerMap(options.learning, options.notify);
    const addon = requireAudioAddon();
    const output = new AudioOutput(addon, options.output, await openStream(addon, options.output));
    const session = new LiveSession(addon, output, options, zonePresets);
    try {
      await session.begin(controllers);
    } catch (error) {
      for (const recorder of session.recorders) recorder.abort();
      await session.release();
      throw error;
    }
    return session;
  }

  private constructor(
    private readonly addon: AudioAddon,
    private readonly output: AudioOutput,
    private readonly options: SessionOptions,
    zonePresets: readonly PresetChoice[],
  ) {
    const { sound, notify, routing } = options;
    const sampleRateHertz = (): number => output.stream.sampleRateHertz;
    this.builtRateHertz = sampleRateHertz();
    this.players = new Players(addon, (error) => this.crashed.next(error));
    const context = { players: this.players, sound, sampleRateHertz, notify };
    this.parts = [
      new Part(options.preset, 1, context),
      ...routing.zones.map(
        (zone, index) => new Part(zonePresets[index], 10 ** (zone.levelDecibels / 20), context),
      ),
    ];
    this.inputs = new MidiInputs(
      addon.jack,
      options.midiPorts,
      { frameNow: addon.frameNow, sampleRateHertz },
      notify,
    );
  }

  status(): SessionStatus {
    const { frames } = this.addon.status();
    const seconds = (frames - this.statusFrames) / this.output.stream.sampleRateHertz;
    this.statusFrames = frames;
    const busySeconds = this.players.takeBusySeconds();
    return {
      presets: this.parts.map((part) => part.name),
      connected: this.output.connected,
      engines: this.players.count,
      voices: this.players.voices,
      heldNotes: this.players.heldNotes,
      load: seconds > 0 ? busySeconds / seconds : 0,
      latencySeconds: this.output.latencySeconds,
      dropouts: this.output.dropouts - this.earlyDropouts,
      faults: this.players.faults,
      shedNotes: this.players.shedNotes,
      voicesHeldDown: this.players.voicesHeldDown,
    };
  }

  /** Plays a short sequence on the main preset. It is queued whole, so a busy main thread cannot disturb it. */
  schedule({ messages }: Sequence): void {
    const startFrame = this.addon.frameNow() + this.addon.latencyFrames();
    for (const { seconds, bytes } of messages) {
      const frame = startFrame + seconds * this.output.stream.sampleRateHertz;
      pushEvent(this.parts[0].memory.scheduled, frame, bytes);
      for (const recorder of this.recorders) recorder.add({ frame, bytes });
    }
  }

  /** Fades out and closes everything. Resolves to the paths of the recordings. */
  async stop(): Promise<string[]> {
    this.addon.fadeOut(FADE_SECONDS);
    if (this.output.connected) await sleep(1000 * (FADE_SECONDS + this.output.latencySeconds));
    this.stopping.next();
    this.finishRecordings();
    await this.release();
    if (!this.recordingError) return this.saved;
    for (const path of this.saved) this.options.notify(`Saved ${path}.`);
    throw this.recordingError;
  }

  private async begin(controllers: ControllerMap): Promise<void> {
    const { addon, options } = this;
    const { notify } = options;
    for (const path of options.recordPaths) {
      this.recorders.push(
        isMidiPath(path)
          ? new MidiRecorder(path, addon, this.builtRateHertz)
          : new AudioRecorder(path, addon, this.builtRateHertz, notify),
      );
    }
    const [ready] = await Promise.all(this.parts.map((part) => part.start()));
    this.announce();
    if (!ready.realTime)
      notify('Real-time priority is not allowed here. If the sound breaks up, try a larger --block.');

    for (const recorder of this.recorders) recorder.begin();
    const graph = midiGraph(this.inputs.ports, options.routing, controllers, addon.frameNow, this.stopping);
    graph.routed.subscribe((event) => this.play(event));
    graph.performance.subscribe((event) => this.record(event));
    this.inputs.start();
    promptForControl(controllers, notify);
    this.output.watch({ lost: () => this.onLost(), restored: () => this.onRestored() }, notify);
    // Nothing has sounded yet, so whatever went wrong so far was not heard.
    this.earlyDropouts = this.output.dropouts;
    this.status();
  }

  private announce(): void {
    const { device, sampleRateHertz } = this.output.stream;
    const { notify, output } = this.options;
    if ((output.sampleRateHertz ?? sampleRateHertz) !== sampleRateHertz) {
      notify(`The JACK server sets the sample rate, so ${output.sampleRateHertz} Hz is not used.`);
    }
    const names = this.parts.map((part) => part.name).join(' + ');
    notify(`Playing ${names} on ${describeDevice(device)} at ${sampleRateHertz} Hz. Ctrl-C stops.`);
  }

  private play({ part, frame, bytes }: RoutedEvent): void {
    if (kindOf(bytes) === PROGRAM_CHANGE) {
      const { programs, notify } = this.options;
      if (bytes[1] < programs.length) this.parts[part].select(programs[bytes[1]]);
      else notify(`Program ${bytes[1]} has no preset; there are 0 to ${programs.length - 1}.`);
      return;
    }
    // Notes played while there is no sound would otherwise all come at once on its return.
    const audible = this.output.connected && this.builtRateHertz === this.output.stream.sampleRateHertz;
    if (audible || !startsNote(bytes))
      pushEvent(this.parts[part].memory.live, frame + this.addon.latencyFrames(), bytes);
  }

  private record({ frame, bytes }: MidiEvent): void {
    for (const recorder of this.recorders) recorder.add({ frame: frame + this.addon.latencyFrames(), bytes });
  }

  private onLost(): void {
    this.inputs.leaveJack();
    for (const { memory } of this.parts) {
      for (let channel = 0; channel < CHANNEL_COUNT; channel++) {
        const bytes = Uint8Array.of(CONTROL_CHANGE | channel, Controller.allSoundOff, 0);
        pushEvent(memory.live, this.addon.frameNow(), bytes);
      }
    }
  }

  private onRestored(): void {
    const { sampleRateHertz } = this.output.stream;
    if (sampleRateHertz === this.builtRateHertz) return;
    if (this.recorders.length > 0)
      this.options.notify('The sample rate has changed, so recording ends here.');
    this.finishRecordings();
    Promise.all(this.parts.map((part) => part.start())).then(
      () => {
        this.builtRateHertz = sampleRateHertz;
        this.announce();
      },
      (error) => this.crashed.next(error),
    );
  }

  /** One file that fails does not cost the other. */
  private finishRecordings(): void {
    for (const recorder of this.recorders) {
      try {
        this.saved.push(recorder.finish());
      } catch (error) {
        recorder.abort();
        this.recordingError = error;
      }
    }
    this.recorders = [];
  }

  private async release(): Promise<void> {
    this.inputs.close();
    for (const part of this.parts) part.close();
    await Promise.all([this.players.close(), this.output.close()]);
  }
}
