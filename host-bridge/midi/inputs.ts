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
  private systemHasHardware = false;
  private jackAllowed = true;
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
    this.scan();
    this.timer = setInterval(() => this.scan(), SCAN_MILLISECONDS);
    if (this.system.openCount + this.jack.openCount > 0) return;
    const names = this.filters.map((text) => `"${text}"`).join(' or ');
    const byHand = this.jack.inputName ? `, or connect a JACK source to ${this.jack.inputName}` : '';
    this.notify(
      `No MIDI input ${names ? `matches ${names} ` : ''}yet. Plug in a keyboard at any time${byHand}.`,
    );
  }

  /**
   * Turn this off while the audio device is reopened. On joining a new server, JACK's library frees all
   * clients of the old one, so ours must be closed by then and must not join before the device has.
   */
  allowJack(allowed: boolean): void {
    this.jackAllowed = allowed;
    if (!allowed) this.jack.close();
  }

  close(): void {
    clearInterval(this.timer);
    this.system.close();
    this.jack.close();
  }

  private scan(): void {
    this.system.scan(this.filters, this.clock, this.notify);
    this.systemHasHardware = this.system.openCount > 0;
    if (this.jackAllowed) this.jack.scan();
  }

  private wantsJackSource(name: string, physical: boolean): boolean {
    // JACK's physical ports mirror the system's keyboards, and taking both would double every note.
    if (physical && this.systemHasHardware) return false;
    return this.filters.length > 0 ? matchesAny(name, this.filters) : !isLoopBack(name);
  }
}
