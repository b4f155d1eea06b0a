import { unwatchFile, watchFile } from 'node:fs';
import { InputError } from '../../engine/input-error.js';
import { requireKind } from '../presets/kind.js';
import { type LoadedPreset, loadPreset } from '../presets/load.js';
import { createPartMemory, Handover, type PartMemory } from './part-memory.js';
import type { Players } from './players.js';
import type { SoundOptions, WorkerReady } from './worker-contract.js';

/** Polling follows a file through renames, links and network drives alike. */
const POLL_MILLISECONDS = 150;
/** An editor may empty or move the file before it writes the new text. */
const SETTLE_MILLISECONDS = 60;

interface PartContext {
  players: Players;
  sound: SoundOptions;
  sampleRateHertz(): number;
  notify(text: string): void;
}

/** A preset as the user named it, and what that name led to. */
export type PresetChoice = LoadedPreset & { source: string };

export function choosePreset(source: string): PresetChoice {
  return { ...requireKind('instrument', loadPreset(source)), source };
}

/** One place on the keyboard, and the succession of engines that play it. */
export class Part {
  readonly memory: PartMemory = createPartMemory();
  private generation = 0;
  /** Changes are built one at a time; of those that wait, only the latest is. */
  private building: Promise<unknown> = Promise.resolve();
  private latestRequest = 0;
  private requestedSource: string;
  private watched: readonly string[] = [];
  private settling: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    private current: PresetChoice,
    private readonly gain: number,
    private readonly context: PartContext,
  ) {
    this.requestedSource = current.source;
  }

  get name(): string {
    return this.current.name;
  }

  /** Resolves once every change asked for so far has been built or refused. */
  get settled(): Promise<unknown> {
    return this.building;
  }

  /** Builds the preset it has. Call it again when the sample rate has changed. */
  start(): Promise<WorkerReady> {
    const started = this.building.then(() => this.build(this.current));
    this.building = started.catch(() => {});
    return started;
  }

  select(source: string): void {
    if (source !== this.requestedSource) this.change(source, 'Playing');
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.settling);
    this.watch([]);
  }

  private change(source: string, verb: string): void {
    const request = ++this.latestRequest;
    this.requestedSource = source;
    this.building = this.building.then(async () => {
      if (request !== this.latestRequest || this.closed) return;
      try {
        await this.build(choosePreset(source));
        this.context.notify(`${verb} ${this.name}.`);
      } catch (error) {
        if (this.closed) return;
        if (request === this.latestRequest) this.requestedSource = this.current.source;
        const { message } = error as Error;
        const reason = error instanceof InputError ? message : `Cannot build ${source}: ${message}`;
        this.context.notify(`${reason}\nStill playing ${this.name} as it was.`);
      }
    });
  }

  private async build(choice: PresetChoice): Promise<WorkerReady> {
    const { players, sound } = this.context;
    const generation = ++this.generation;
    // Watched before the build, so that a save during it is not missed.
    this.watch([...new Set([...this.current.files, ...choice.files])]);
    const ready = await players.start({
      preset: choice.preset,
      sound,
      sampleRateHertz: this.context.sampleRateHertz(),
      gain: this.gain,
      generation,
      memory: this.memory,
    });
    Atomics.store(this.memory.handover, Handover.wanted, generation);
    this.current = choice;
    this.watch(choice.files);
    return ready;
  }

  private watch(files: readonly string[]): void {
    const wanted = this.closed ? [] : files;
    for (const file of this.watched) if (!wanted.includes(file)) unwatchFile(file, this.onSave);
    for (const file of wanted) {
      if (!this.watched.includes(file)) watchFile(file, { interval: POLL_MILLISECONDS }, this.onSave);
    }
    this.watched = wanted;
  }

  private readonly onSave = (): void => {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.change(this.requestedSource, 'Reloaded'), SETTLE_MILLISECONDS);
  };
}
