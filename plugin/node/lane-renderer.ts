import { ENGINE_STATE_LENGTH, Engine, type EngineOptions } from '../../engine/engine.js';
import { MACRO_AT_REST } from '../../engine/instrument/macros.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { Limiter } from '../../engine/limiter.js';
import { isSystemReset } from '../../engine/voices/system-exclusive.js';
import { warmUp } from '../../engine/warm-up.js';
import { LoadGovernor } from '../../host-bridge/live/load-governor.js';
import {
  CONTROL_CHANGE,
  MAX_MESSAGE_BYTES,
  SYSTEM_EXCLUSIVE,
  startsNote,
} from '../../host-bridge/midi/event.js';
import { Flag, Header, type Lane } from './lane.js';
import { SettingsFollower } from './settings.js';

const WARM_UP_BLOCKS = 2000;
const WARM_UP_FRAMES = 16;

/** One engine, and all that it does for one block of its lane. `render` allocates nothing. */
export class LaneRenderer {
  private readonly engine: Engine;
  private readonly follower: SettingsFollower;
  private readonly limiter: Limiter;
  private readonly governor: LoadGovernor;
  private readonly bytes = new Uint8Array(MAX_MESSAGE_BYTES);

  constructor(
    private readonly lane: Lane,
    preset: Preset,
    options: EngineOptions,
    clock?: () => number,
  ) {
    if (lane.engineState.length < ENGINE_STATE_LENGTH) throw new Error('the engine state outgrew its memory');
    this.engine = new Engine(preset, options);
    this.follower = new SettingsFollower(this.engine, lane.settings, preset.voices.bendRangeSemitones);
    this.limiter = new Limiter(options.sampleRateHertz);
    this.governor = new LoadGovernor(this.engine, options.sampleRateHertz, clock);
  }

  get shedNotes(): number {
    return this.engine.shedNotes;
  }

  render(): void {
    const { lane, engine, follower } = this;
    const frames = lane.header[Header.frames];
    const flags = lane.header[Header.flags];
    const wordCount = lane.header[Header.eventWordCount];
    const retiring = (flags & Flag.retiring) !== 0;
    const live = (flags & Flag.live) !== 0;
    if (live) this.governor.beginBlock();
    else this.governor.lift();
    if (flags & Flag.reset) this.reset();
    else if (flags & Flag.takeOver) this.takeOver();
    const moved = follower.follow();

    let done = 0;
    for (let word = 0; word < wordCount; word += 2 + lane.events[word + 1]) {
      this.play(done, lane.events[word]);
      done = lane.events[word];
      this.apply(word + 2, lane.events[word + 1], retiring);
    }
    this.play(done, frames);
    if (flags & Flag.hasTail) this.addTail(frames);
    lane.header[Header.quiet] = engine.quiet ? 1 : 0;
    if (live) this.governor.endBlock(frames, 0);

    // Saved at every change, since a process that is killed gets no last word.
    if (!retiring && (moved || wordCount > 0 || flags & Flag.reset)) {
      engine.saveState(lane.engineState);
      lane.appliedSettings.set(follower.applied);
    }
  }

  private reset(): void {
    this.engine.reset();
    this.follower.afterReset();
    this.limiter.reset();
    this.governor.lift();
  }

  private takeOver(): void {
    // Saved state begins with its version, so zero means that no engine has played yet.
    if (this.lane.engineState[0] === 0) return;
    this.engine.loadState(this.lane.engineState);
    this.follower.applied.set(this.lane.appliedSettings);
  }

  private play(from: number, to: number): void {
    if (to <= from) return;
    const { left, right } = this.lane;
    this.engine.process(left, right, left, right, from, to - from);
  }

  private apply(firstWord: number, length: number, retiring: boolean): void {
    const { bytes } = this;
    if (length > bytes.length) return;
    bytes[2] = 0;
    for (let index = 0; index < length; index++) bytes[index] = this.lane.events[firstWord + index];
    if (bytes[0] !== SYSTEM_EXCLUSIVE) {
      if (!retiring || !startsNote(bytes)) this.engine.message(bytes[0], bytes[1], bytes[2]);
      return;
    }
    this.engine.sysex(bytes, length);
    if (!isSystemReset(bytes, length)) return;
    this.follower.afterSystemReset();
    this.follower.follow();
  }

  private addTail(frames: number): void {
    const { left, right, tailLeft, tailRight } = this.lane;
    for (let frame = 0; frame < frames; frame++) {
      left[frame] += tailLeft[frame];
      right[frame] += tailRight[frame];
    }
    this.limiter.process(left, right, 0, frames);
  }

  /** Has V8 compile the engine and this class. As a retiring engine it leaves the shared state alone. */
  warmUp(): void {
    warmUp(this.engine);
    this.governor.warmUp();
    const { header, events, settings, left, right } = this.lane;
    left.fill(0);
    right.fill(0);
    this.lane.tailLeft.fill(0);
    this.lane.tailRight.fill(0);
    settings.fill(0);
    const message = [WARM_UP_FRAMES / 2, 3, CONTROL_CHANGE, 1, 0];
    events.set(message);
    header.set([WARM_UP_FRAMES, message.length]);
    for (let block = 0; block < WARM_UP_BLOCKS; block++) {
      settings[0] = MACRO_AT_REST / (1 + (block % 3));
      header[Header.flags] = Flag.retiring | Flag.hasTail | (block % 4 === 0 ? 0 : Flag.live);
      this.render();
    }
    this.reset();
  }
}
