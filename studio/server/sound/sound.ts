import { filter, map, mergeMap, Subject, tap } from 'rxjs';
import type { WebSocket } from 'ws';
import { describePreset } from '../../../engine/instrument/describe.js';
import { FIRST_MACRO_CONTROLLER } from '../../../engine/instrument/macros.js';
import type { Preset } from '../../../engine/instrument/schema.js';
import { CHANNEL_COUNT } from '../../../engine/voices/controllers.js';
import { pushEvent } from '../../../host-bridge/live/event-ring.js';
import { createPartMemory, sharedIntegers } from '../../../host-bridge/live/part-memory.js';
import { SheddingNotice } from '../../../host-bridge/live/shedding-notice.js';
import { ControllerMap } from '../../../host-bridge/midi/controller-map.js';
import type { Assignments } from '../../../host-bridge/midi/controller-targets.js';
import {
  CONTROL_CHANGE,
  isPlayable,
  kindOf,
  type MidiEvent,
  startsNote,
} from '../../../host-bridge/midi/event.js';
import {
  learntControllersPath,
  readLearntControllers,
} from '../../../host-bridge/midi/learnt-controllers.js';
import { releaseOnEnd } from '../../../host-bridge/midi/release.js';
import { REPLACED_CODE, type ServerMessage } from '../../shared/protocol.js';
import { effectSource } from '../effect-source.js';
import { parseJson } from '../http.js';
import { pageMessageSchema } from '../requests.js';
import { type DeckMemory, Gauge, MILLION } from './deck-contract.js';
import { Decks } from './decks.js';
import { BrowserOutlet, type Outlet, openDevice } from './outlet.js';

const METER_SECONDS = 0.1;
const MALFORMED_CODE = 1008;

export interface SoundRequest {
  device?: string;
  /** Leaves the audio device alone. */
  inBrowser: boolean;
  notify(text: string): void;
}

/** The instrument under the editor, played by the page and by every MIDI input. One page has it at a time. */
export class Sound {
  private readonly memory: DeckMemory;
  private readonly decks: Decks;
  private readonly timer: NodeJS.Timeout;
  private readonly shedding: SheddingNotice;
  private controllers: ControllerMap;
  private page: WebSocket | undefined;
  private preset: Preset | undefined;
  private busySeconds = 0;

  static async start({ device, inBrowser, notify }: SoundRequest): Promise<Sound> {
    const learnt = readLearntControllers(learntControllersPath());
    let sound: Sound | undefined;
    const tell = (text: string): void => {
      notify(text);
      sound?.send({ type: 'notice', text });
    };
    const outlet: Outlet = (!inBrowser && (await openDevice(device, tell))) || new BrowserOutlet(tell);
    notify(`The sound plays ${outlet.device ? `on ${outlet.device}` : 'in the browser'}.`);
    sound = new Sound(outlet, learnt, tell);
    return sound;
  }

  private constructor(
    private readonly outlet: Outlet,
    private readonly learnt: Assignments,
    notify: (text: string) => void,
  ) {
    this.controllers = new ControllerMap(learnt, []);
    this.shedding = new SheddingNotice(notify, 'Fewer partials or grid points leave room for more.');
    this.memory = {
      part: createPartMemory(),
      gauges: sharedIntegers(Object.keys(Gauge).length),
      held: sharedIntegers(CHANNEL_COUNT * 128),
      clock: this.browser?.clock,
    };
    this.decks = new Decks(this.memory, {
      sound: (frame, samples) => this.stream(frame, samples),
      laneEnded: (lane) => outlet.closeLane(lane),
      notify,
    });
    outlet.ports
      .pipe(
        mergeMap(({ events }) =>
          events.pipe(
            filter(({ bytes }) => isPlayable(bytes)),
            releaseOnEnd(outlet.frameNow),
            map((event) => ({ sent: event.bytes, ...this.controllers.apply(event) })),
            tap(({ sent, bytes }) => this.show(sent, bytes)),
          ),
        ),
      )
      .subscribe((event) => this.push(event));
    outlet.start(() => this.preset && this.play(this.preset));
    this.timer = setInterval(() => this.sendMeters(), 1000 * METER_SECONDS);
  }

  play(preset: Preset): void {
    this.preset = preset;
    const source = describePreset(preset).kind === 'effect' ? effectSource() : undefined;
    this.decks.play({ preset, source, sampleRateHertz: this.outlet.sampleRateHertz() });
  }

  setMacros(values: readonly number[]): void {
    values.forEach((value, slot) => {
      this.push(this.now([CONTROL_CHANGE, FIRST_MACRO_CONTROLLER + slot, value]));
    });
  }

  attach(socket: WebSocket): void {
    this.page?.close(REPLACED_CODE);
    this.page = socket;
    if (this.browser) this.browser.pageOffset = undefined;
    const events = new Subject<MidiEvent>();
    events.pipe(releaseOnEnd(this.outlet.frameNow)).subscribe((event) => this.push(event));
    socket.on('close', () => events.complete());
    socket.on('error', () => socket.terminate());
    socket.on('message', (data) => {
      try {
        if (socket === this.page) this.take(String(data), events);
      } catch {
        socket.close(MALFORMED_CODE);
      }
    });
    this.send({ type: 'output', device: this.outlet.device });
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await Promise.all([this.decks.close(), this.outlet.close()]);
  }

  private get browser(): BrowserOutlet | undefined {
    return this.outlet instanceof BrowserOutlet ? this.outlet : undefined;
  }

  private take(text: string, events: Subject<MidiEvent>): void {
    const message = parseJson(text, pageMessageSchema);
    if (message.type === 'played') {
      this.browser?.played(message.frames, message.late);
    } else if (message.type === 'assign') {
      const own = Object.entries(message.macros).map(([number, slot]) => [Number(number), slot] as const);
      this.controllers = new ControllerMap(new Map([...this.learnt, ...own]), []);
    } else {
      const event = this.now(message.bytes);
      if (isPlayable(event.bytes)) events.next(event);
    }
  }

  private now(bytes: number[]): MidiEvent {
    return { frame: this.outlet.frameNow(), bytes: Uint8Array.from(bytes) };
  }

  private push({ frame, bytes }: MidiEvent): void {
    if (startsNote(bytes) && !this.outlet.audible()) return;
    pushEvent(this.memory.part.live, frame + this.outlet.latencyFrames(), bytes);
  }

  private show(sent: Uint8Array, bytes: Uint8Array): void {
    if (kindOf(bytes) > CONTROL_CHANGE) return;
    this.send({ type: 'midi', bytes: [...bytes], controller: sent[1] });
  }

  private send(message: ServerMessage): void {
    this.page?.send(JSON.stringify(message));
  }

  /** The page's frame number, then pairs of samples. */
  private stream(frame: number, samples: Float32Array): void {
    const offset = this.browser?.pageOffset;
    if (offset === undefined) return;
    this.page?.send(
      Buffer.concat([new Uint8Array(Int32Array.of(frame - offset).buffer), new Uint8Array(samples.buffer)]),
    );
  }

  private sendMeters(): void {
    const { gauges } = this.memory;
    const before = this.busySeconds;
    this.busySeconds = this.outlet.busySeconds();
    const busy = this.busySeconds - before + Atomics.exchange(gauges, Gauge.busyMicroseconds, 0) / MILLION;
    const peak = Atomics.exchange(gauges, Gauge.peak, 0) / MILLION;
    this.shedding.update(gauges[Gauge.shedNotes]);
    this.send({ type: 'meters', meters: { voices: gauges[Gauge.voices], peak, load: busy / METER_SECONDS } });
  }
}
