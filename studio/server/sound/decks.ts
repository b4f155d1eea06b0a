import type { Worker } from 'node:worker_threads';
import { structureOf } from '../../../engine/instrument/revoice.js';
import { startAudioThread } from '../../../host-bridge/live/heap.js';
import { Handover, sharedIntegers } from '../../../host-bridge/live/part-memory.js';
import type { DeckMemory, DeckNews, DeckOrder, DeckSetup, Programme } from './deck-contract.js';

interface Deck {
  worker: Worker;
  orderCount: Int32Array;
  idle: boolean;
}

/** A deck, and what it was last told to play. */
interface Turn {
  deck: Deck;
  programme: Programme;
  structure: string;
}

interface DeckListener {
  sound(frame: number, samples: Float32Array): void;
  laneEnded(lane: number): void;
  notify(text: string): void;
}

export const LANES = [0, 1];

/**
 * Keeps the sound up with the edits. New values go into the engine that is playing. A new structure is
 * built by the other deck, which then takes over.
 */
export class Decks {
  private readonly decks: Deck[];
  private playing: Turn | undefined;
  private building: Turn | undefined;
  private wanted: Programme | undefined;
  private rehearsed: string | undefined;
  private generation = 0;

  constructor(
    private readonly memory: DeckMemory,
    private readonly listener: DeckListener,
  ) {
    this.decks = LANES.map((lane) => {
      const setup: DeckSetup = { lane, memory, orderCount: sharedIntegers(1) };
      const worker = startAudioThread(new URL('./deck-worker.js', import.meta.url), setup);
      const deck = { worker, orderCount: setup.orderCount, idle: true };
      worker.on('message', (news: DeckNews) => this.hear(deck, lane, news));
      worker.on('error', ({ message }) =>
        listener.notify(`The sound has failed: ${message}. Restart the studio.`),
      );
      return deck;
    });
  }

  play(programme: Programme): void {
    this.wanted = programme;
    this.advance();
  }

  async close(): Promise<void> {
    await Promise.all(this.decks.map(({ worker }) => worker.terminate()));
  }

  private advance(): void {
    const { wanted, playing } = this;
    const spare = this.decks.find(({ idle }) => idle);
    if (this.building) return;
    if (!wanted) {
      if (!spare || !playing || this.rehearsed === playing.structure) return;
      this.rehearsed = playing.structure;
      this.order(spare, { type: 'rehearse', ...playing.programme });
      return;
    }
    const structure = wanted.sampleRateHertz + structureOf(wanted.preset);
    if (structure === playing?.structure) {
      const differs = JSON.stringify(wanted.preset) !== JSON.stringify(playing.programme.preset);
      if (differs) this.order(playing.deck, { type: 'revoice', preset: wanted.preset });
      playing.programme = wanted;
      this.wanted = undefined;
    } else if (spare) {
      this.building = { deck: spare, programme: wanted, structure };
      this.wanted = undefined;
      this.order(spare, { type: 'play', generation: ++this.generation, ...wanted });
    }
  }

  private order(deck: Deck, order: DeckOrder): void {
    deck.idle = false;
    deck.worker.postMessage(order);
    Atomics.add(deck.orderCount, 0, 1);
  }

  private hear(deck: Deck, lane: number, news: DeckNews): void {
    if (news.type === 'sound') {
      this.listener.sound(news.frame, news.samples);
      return;
    }
    if (news.type === 'playing') {
      this.playing = this.building;
    } else if (news.type === 'failed') {
      this.listener.notify(`This instrument cannot be played: ${news.message}`);
      if (this.playing?.deck === deck) {
        this.playing = undefined;
        Atomics.store(this.memory.part.handover, Handover.owner, 0);
      }
    } else {
      deck.idle = true;
      this.listener.laneEnded(lane);
    }
    if (this.building?.deck === deck) this.building = undefined;
    this.advance();
  }
}
