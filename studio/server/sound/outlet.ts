// Where the sound goes: to an audio device, or to the page.
import type { Observable } from 'rxjs';
import { NoAudioError } from '../../../host-bridge/audio/backend.js';
import { describeDevice } from '../../../host-bridge/audio/choose-device.js';
import { AudioOutput } from '../../../host-bridge/audio/output.js';
import { type OutputRequest, openStream, requireAudioAddon } from '../../../host-bridge/audio/stream.js';
import { sharedIntegers } from '../../../host-bridge/live/part-memory.js';
import type { MidiPort } from '../../../host-bridge/midi/event.js';
import { MidiInputs } from '../../../host-bridge/midi/inputs.js';
import { type FrameClock, SystemPorts } from '../../../host-bridge/midi/system-ports.js';
import { RATE_HERTZ } from '../../shared/protocol.js';
import { Clock } from './deck-contract.js';
import { LANES } from './decks.js';

const SCAN_MILLISECONDS = 500;
/** How far the sound runs ahead of the page: 43 ms, and up to 200 ms while it keeps coming late. */
const LEAD_FRAMES = { least: 2048, most: 9600, rise: 512, fall: 4 };
const STALL_MILLISECONDS = 1000;

export interface Outlet extends FrameClock {
  /** Absent where the page plays. */
  readonly device?: string;
  readonly ports: Observable<MidiPort>;
  /** False while notes would only pile up. */
  audible(): boolean;
  latencyFrames(): number;
  /** Since the start, where the outlet keeps that time. */
  busySeconds(): number;
  closeLane(lane: number): void;
  /** Call after subscribing to `ports`. `restored` hears of a device that is back, perhaps at another rate. */
  start(restored: () => void): void;
  close(): Promise<void>;
}

/** Undefined if the machine has none. */
export async function openDevice(
  device: string | undefined,
  notify: (text: string) => void,
): Promise<Outlet | undefined> {
  // Drawing the page takes the same cores, so the margin is wider than for `play`.
  const request: OutputRequest = { backend: 'portaudio', device, bufferBlocks: 4 };
  try {
    const addon = requireAudioAddon();
    const output = new AudioOutput(addon, request, await openStream(addon, request));
    const clock = { frameNow: addon.frameNow, sampleRateHertz: () => output.stream.sampleRateHertz };
    const inputs = new MidiInputs(addon.jack, [], clock, notify);
    return {
      ...clock,
      device: describeDevice(output.stream.device),
      ports: inputs.ports,
      audible: () => output.connected,
      latencyFrames: addon.latencyFrames,
      busySeconds: () => LANES.reduce((sum, lane) => sum + addon.busySeconds(lane), 0),
      closeLane: addon.closeLane,
      start(restored) {
        inputs.start();
        output.watch({ lost: () => inputs.leaveJack(), restored }, notify);
      },
      close() {
        inputs.close();
        return output.close();
      },
    };
  } catch (error) {
    if (error instanceof NoAudioError && device === undefined) return undefined;
    throw error;
  }
}

/** The page's audio thread is the clock. */
export class BrowserOutlet implements Outlet {
  readonly clock = sharedIntegers(Object.keys(Clock).length);
  private readonly system = new SystemPorts();
  readonly ports: Observable<MidiPort> = this.system.ports;
  /** Added to the present page's frames to give ours, once that page plays. */
  pageOffset: number | undefined;
  private leadFrames = LEAD_FRAMES.least;
  private heardAt = Number.NEGATIVE_INFINITY;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly notify: (text: string) => void) {}

  played(frames: number, late: boolean): void {
    const { clock } = this;
    const { least, most, rise, fall } = LEAD_FRAMES;
    this.pageOffset ??= (clock[Clock.wanted] - frames - this.leadFrames) | 0;
    this.leadFrames = Math.min(Math.max(this.leadFrames + (late ? rise : -fall), least), most);
    this.heardAt = performance.now();
    Atomics.store(clock, Clock.played, frames + this.pageOffset);
    Atomics.store(clock, Clock.wanted, frames + this.pageOffset + this.leadFrames);
    Atomics.notify(clock, Clock.wanted);
  }

  frameNow = (): number => this.clock[Clock.played];
  sampleRateHertz = (): number => RATE_HERTZ;
  audible = (): boolean => performance.now() - this.heardAt < STALL_MILLISECONDS;
  latencyFrames = (): number => this.leadFrames;
  busySeconds = (): number => 0;
  closeLane(): void {}

  start(): void {
    const scan = (): void => this.system.scan([], this, this.notify);
    scan();
    this.timer = setInterval(scan, SCAN_MILLISECONDS);
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.system.close();
  }
}
