import { createRequire } from 'node:module';
import { type Observable, Subject } from 'rxjs';
import { quietly } from '../audio/quietly.js';
import type { MidiEvent, MidiPort } from './event.js';
import { isLoopBack, matchesAny } from './port-names.js';

/** What is used of @julusian/midi's `Input`. */
interface SystemInput {
  getPortCount(): number;
  getPortName(index: number): string;
  ignoreTypes(systemExclusive: boolean, timing: boolean, activeSensing: boolean): void;
  on(name: 'message', listener: (secondsSinceLast: number, bytes: number[]) => void): unknown;
  openPort(index: number): void;
  openVirtualPort(name: string): void;
  destroy(): void;
}

export interface FrameClock {
  frameNow(): number;
  sampleRateHertz(): number;
}

/** Messages closer than this keep the spacing that the driver measured. */
const PHRASE_SECONDS = 0.05;
/** Pulls such a run of messages towards their times of arrival, since the two clocks drift apart. */
const ARRIVAL_SHARE = 0.05;

function createRealInput(): SystemInput {
  const { Input } = createRequire(import.meta.url)('@julusian/midi');
  return new Input();
}

/** The ports of ALSA's sequencer or Core MIDI. Neither tells RtMidi of a change, so call `scan` often. */
export class SystemPorts {
  private readonly arrivals = new Subject<MidiPort>();
  readonly ports: Observable<MidiPort> = this.arrivals;
  /** Lists the others, and is itself the port that programs can send to. */
  private own: SystemInput | undefined;
  private offered = false;
  private readonly closers = new Map<string, () => void>();
  private readonly refused = new Set<string>();

  constructor(private readonly createInput: () => SystemInput = createRealInput) {}

  /** Undefined where the system has no MIDI service. */
  names(): string[] | undefined {
    try {
      return quietly(() => {
        this.own ??= this.createInput();
        return namesIn(this.own);
      });
    } catch {
      return undefined;
    }
  }

  /** Opens the wanted ports that are new, and ends those that are gone. With no `filters`, all are wanted. */
  scan(filters: readonly string[], clock: FrameClock, notify: (text: string) => void): void {
    const names = this.names() ?? [];
    this.offerOwnPort(clock);
    const wanted = names.filter((name) =>
      filters.length > 0 ? matchesAny(name, filters) : !isLoopBack(name),
    );
    for (const [name, close] of this.closers) {
      if (wanted.includes(name)) continue;
      this.closers.delete(name);
      close();
      notify(`MIDI input unplugged: ${name}`);
    }
    for (const name of wanted.filter((each) => !this.closers.has(each))) {
      try {
        this.open(name, clock);
        this.refused.delete(name);
        notify(`MIDI input: ${name}`);
      } catch (error) {
        if (!this.refused.has(name)) notify(`Cannot open MIDI input ${name}: ${(error as Error).message}`);
        this.refused.add(name);
      }
    }
  }

  get openCount(): number {
    return this.closers.size;
  }

  close(): void {
    for (const close of this.closers.values()) close();
    this.closers.clear();
    this.own?.destroy();
    this.own = undefined;
  }

  private offerOwnPort(clock: FrameClock): void {
    const input = this.own;
    if (!input || this.offered) return;
    this.offered = true;
    this.arrivals.next({ name: 'tautline', events: listen(input, clock) });
    try {
      quietly(() => input.openVirtualPort('tautline'));
    } catch {
      // Keyboards still work on a system that has no virtual ports.
    }
  }

  private open(name: string, clock: FrameClock): void {
    const input = quietly(this.createInput);
    const events = listen(input, clock);
    try {
      // Looked up again, because the numbers shift whenever a port comes or goes.
      quietly(() => input.openPort(namesIn(input).indexOf(name)));
    } catch (error) {
      input.destroy();
      throw error;
    }
    this.closers.set(name, () => {
      quietly(() => input.destroy());
      events.complete();
    });
    this.arrivals.next({ name, events });
  }
}

/** Two keyboards of one model can have the same name, so later ones are numbered. */
function namesIn(input: SystemInput): string[] {
  const names = Array.from({ length: input.getPortCount() }, (_, index) => input.getPortName(index));
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name} #${earlier + 1}`;
  });
}

function listen(input: SystemInput, clock: FrameClock): Subject<MidiEvent> {
  const events = new Subject<MidiEvent>();
  let frame: number | undefined;
  input.ignoreTypes(false, true, true);
  input.on('message', (secondsSinceLast, bytes) => {
    const arrival = clock.frameNow();
    const sent =
      frame === undefined || secondsSinceLast > PHRASE_SECONDS
        ? arrival
        : Math.min(arrival, frame + secondsSinceLast * clock.sampleRateHertz());
    frame = sent + ARRIVAL_SHARE * (arrival - sent);
    events.next({ frame, bytes: Uint8Array.from(bytes) });
  });
  return events;
}
