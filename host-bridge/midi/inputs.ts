import { merge, type Observable } from 'rxjs';
import type { JackClient } from '../audio/addon.js';
import type { MidiPort } from './event.js';
import { JackPorts } from './jack-ports.js';
import { isLoopBack, matchesAny } from './port-names.js';
import { type FrameClock, SystemPorts } from './system-ports.js';

const SCAN_MILLISECONDS = 500;

/** Every MIDI input of the machine whose name contains one of `filters`, or all of them, as they come and go. */
export class MidiInputs {
  readonly ports: Observable<MidiPort>;
  private readonly system = new SystemPorts();
  private readonly jack: JackPorts;
  /** The clock at the last scan, if that found us outside JACK. */
  private frameOutsideJack: number | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    client: JackClient,
    private readonly filters: readonly string[],
    private readonly clock: FrameClock,
    private readonly notify: (text: string) => void,
  ) {
    this.jack = new JackPorts(client, (name, physical) => this.wantsJackSource(name, physical), notify);
    this.ports = merge(this.system.ports, this.jack.ports);
  }

  /** Subscribe to `ports` first. */
  start(): void {
    this.scanSystem();
    this.jack.scan();
    this.timer = setInterval(() => this.scan(), SCAN_MILLISECONDS);
    if (this.system.openCount + this.jack.openCount > 0) return;
    const names = this.filters.map((text) => `"${text}"`).join(' or ');
    const byHand = this.jack.inputName ? `, or connect a JACK source to ${this.jack.inputName}` : '';
    this.notify(
      `No MIDI input ${names ? `matches ${names} ` : ''}yet. Plug in a keyboard at any time${byHand}.`,
    );
  }

  /** Call before the audio device is reopened. JACK is joined again once the device plays. */
  leaveJack(): void {
    this.jack.close();
  }

  close(): void {
    clearInterval(this.timer);
    this.system.close();
    this.jack.close();
  }

  private scanSystem(): void {
    this.system.scan(this.filters, this.clock, this.notify);
  }

  private scan(): void {
    this.scanSystem();
    if (this.jack.joined || this.deviceOutlivesJack()) this.jack.scan();
  }

  /**
   * After a server has gone, any attempt to join another makes JACK's library free all old clients. If
   * the audio device is one of them, closing it then crashes; so first see it play on, or play again.
   */
  private deviceOutlivesJack(): boolean {
    const frame = this.clock.frameNow();
    const playedSeconds = (frame - (this.frameOutsideJack ?? frame)) / this.clock.sampleRateHertz();
    const playing = playedSeconds > (0.8 * SCAN_MILLISECONDS) / 1000;
    this.frameOutsideJack = playing ? undefined : frame;
    return playing;
  }

  private wantsJackSource(name: string, physical: boolean): boolean {
    // JACK's physical ports mirror the system's keyboards, and taking both would double every note.
    if (physical && this.system.openCount > 0) return false;
    return this.filters.length > 0 ? matchesAny(name, this.filters) : !isLoopBack(name);
  }
}
