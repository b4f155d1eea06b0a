import { type Observable, Subject } from 'rxjs';
import type { JackClient, JackMessage } from '../audio/addon.js';
import { quietly } from '../audio/quietly.js';
import type { MidiEvent, MidiPort } from './event.js';

const HAND_INPUT = 0;

type SourceFilter = (name: string, physical: boolean) => boolean;

interface Link {
  input: number;
  events: Subject<MidiEvent>;
}

/** JACK's MIDI sources, each connected to an input of its own, and whatever the user connects by hand. */
export class JackPorts {
  private readonly arrivals = new Subject<MidiPort>();
  readonly ports: Observable<MidiPort> = this.arrivals;
  private readonly links = new Map<string, Link>();
  /** Sources that the user disconnected; they are left alone for as long as they exist. */
  private readonly dismissed = new Set<string>();
  private byHand: { sources: string[]; events: Subject<MidiEvent> } | undefined;

  constructor(
    private readonly client: JackClient,
    private readonly isWanted: SourceFilter,
    private readonly notify: (text: string) => void,
  ) {}

  get joined(): boolean {
    return this.client.alive();
  }

  get openCount(): number {
    return this.links.size + (this.byHand?.sources.length ?? 0);
  }

  /** The port to connect by hand; undefined without a server. */
  get inputName(): string | undefined {
    return this.client.inputName(HAND_INPUT) || undefined;
  }

  /** Joins a server if one has started. After that the server itself says when its graph changes. */
  scan(): void {
    if (!this.client.alive()) {
      this.close();
      if (!quietly(() => this.client.open(() => this.takeNews()))) return;
    }
    this.followGraph();
  }

  close(): void {
    for (const name of this.links.keys()) this.unlink(name);
    this.byHand?.events.complete();
    this.byHand = undefined;
    this.dismissed.clear();
    quietly(() => this.client.close());
  }

  private takeNews(): void {
    const graphChanged = this.client.takeGraphChange();
    if (graphChanged && this.client.alive()) this.followHandConnections();
    const messages: JackMessage[] = [];
    for (let next = this.client.takeMessage(); next; next = this.client.takeMessage()) messages.push(next);
    // They come input by input, and the engine takes them in the order sent.
    for (const { input, frame, bytes } of messages.sort((a, b) => a.frame - b.frame)) {
      const receiver =
        input === HAND_INPUT ? this.byHand : [...this.links.values()].find((link) => link.input === input);
      receiver?.events.next({ frame, bytes });
    }
    if (!graphChanged) return;
    if (this.client.alive()) this.followGraph();
    else this.close();
  }

  private followGraph(): void {
    this.followHandConnections();
    const sources = this.client.sources(false);
    const physical = this.client.sources(true);
    const isWanted = (name: string): boolean => this.isWanted(name, physical.includes(name));
    for (const [name, { input }] of this.links) {
      if (isWanted(name) && this.client.connections(input).includes(name)) continue;
      if (isWanted(name)) this.dismissed.add(name);
      this.unlink(name);
      this.notify(`MIDI input unplugged: ${name}`);
    }
    for (const name of this.dismissed) if (!sources.includes(name)) this.dismissed.delete(name);
    for (const name of sources) {
      const taken = this.links.has(name) || this.dismissed.has(name) || this.byHand?.sources.includes(name);
      if (!taken && isWanted(name)) this.link(name);
    }
  }

  private followHandConnections(): void {
    const sources = this.client.connections(HAND_INPUT);
    const before = this.byHand?.sources ?? [];
    for (const name of sources.filter((each) => !before.includes(each))) {
      // Its own input would double every note.
      if (this.links.has(name)) this.unlink(name);
      else this.notify(`MIDI input: ${name}`);
      this.dismissed.add(name);
    }
    const gone = before.filter((name) => !sources.includes(name));
    for (const name of gone) this.notify(`MIDI input unplugged: ${name}`);
    if (this.byHand && gone.length === 0) {
      this.byHand.sources = sources;
      return;
    }
    // JACK does not say which source of a shared input sent what, so all its notes are released.
    this.byHand?.events.complete();
    this.byHand = { sources, events: new Subject() };
    this.arrivals.next({ name: this.client.inputName(HAND_INPUT), events: this.byHand.events });
  }

  private link(name: string): void {
    const inUse = [...this.links.values()].map((link) => link.input);
    let input = HAND_INPUT + 1;
    while (inUse.includes(input)) input++;
    // This fails until the source's program is running; the next scan tries again.
    if (!quietly(() => this.client.connect(name, input))) return;
    const events = new Subject<MidiEvent>();
    this.links.set(name, { input, events });
    this.arrivals.next({ name, events });
    this.notify(`MIDI input: ${name}`);
  }

  private unlink(name: string): void {
    const link = this.links.get(name);
    if (!link) return;
    this.links.delete(name);
    if (this.client.connections(link.input).length > 0) quietly(() => this.client.disconnect(link.input));
    link.events.complete();
  }
}
