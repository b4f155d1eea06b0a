import { describe, expect, test } from 'vitest';
import { StatusLine } from '../../cli/status-line.js';
import { ENGINE_STATE_LENGTH } from '../../engine/engine.js';
import { BlockRenderer } from '../../host-bridge/live/block-renderer.js';
import { pushEvent } from '../../host-bridge/live/event-ring.js';
import { LoadGovernor } from '../../host-bridge/live/load-governor.js';
import { microsecondsBetween } from '../../host-bridge/live/microseconds.js';
import { createPartMemory } from '../../host-bridge/live/part-memory.js';
import { SheddingNotice } from '../../host-bridge/live/shedding-notice.js';
import { loadNativeKernels } from '../../host-bridge/native-kernels.js';
import { Flag, Header } from '../../plugin/node/lane.js';
import { LaneRenderer } from '../../plugin/node/lane-renderer.js';
import { largestDifference, peakOf } from '../files/fixtures.js';
import { controller, engineFor, note, play, presetOf } from '../support/playing.js';

const RATE_HERTZ = 48000;
const preset = presetOf(
  {
    string: { type: 'string', polarisations: 1, maxPartials: 8, decaySeconds: 60, trebleDecaySeconds: 60 },
    finger: { type: 'pluck', on: 'string' },
    hand: { type: 'damper', on: 'string' },
    output: { type: 'pickup', from: 'string', gainDecibels: -20 },
  },
  { voices: { count: 16 }, controls: { velocity: { 'finger.forceNewtons': { times: [0.05, 1] } } } },
);

describe('an engine with a lowered limit', () => {
  const loud = [note(0, 9, 60, 120), note(0, 9, 64, 110)];
  const soft = [note(0, 9, 48, 10), note(0.01, 9, 67, 15)];

  test('fades the quietest notes without a click, and leaves the others as they were', () => {
    const [all, loudOnly] = [[...loud, ...soft], loud].map((notes) => play(preset, notes, 0.2));
    all.engine.limitVoices(2);
    const [after, expected] = [all, loudOnly].map(({ engine }) => play(engine, [], 0.3).samples);
    const removed = after.map((sample, frame) => sample - expected[frame]);
    const softLevel = peakOf(play(preset, soft, 0.2).samples, 0.15);
    expect(peakOf(removed, 0, 0.004)).toBeGreaterThan(0.3 * softLevel);
    expect(peakOf(removed, 0.2)).toBeLessThan(0.001 * softLevel);
    expect([all.engine.activeVoices, all.engine.shedNotes]).toEqual([2, 2]);
  });

  test('spares a note that has yet to speak, and makes room for each new one', () => {
    const { engine } = play(preset, loud, 0.2);
    engine.message(0x90, 72, 20);
    engine.limitVoices(1);
    engine.message(0x80, 60, 64);
    engine.message(0x80, 64, 64);
    expect(play(engine, [], 2).engine.activeVoices).toBe(1);
    play(engine, loud, 0.1);
    expect([engine.activeVoices, engine.shedNotes]).toEqual([1, 4]);
  });
});

test('a note counts as held until both its key and the pedal are up', () => {
  const { engine } = play(preset, [note(0, 9, 60), note(0, 0.01, 64), controller(0, 64, 127)], 0.02);
  expect(engine.heldNotes).toBe(2);
  engine.message(0xb0, 64, 0);
  expect([engine.heldNotes, engine.activeVoices]).toEqual([1, 2]);
});

/** A machine on which every sounding voice takes `voiceShare` of each block. No real time passes. */
function machine(blockFrames = 128) {
  const engine = engineFor(preset);
  const memory = createPartMemory();
  const state = { voiceShare: 0.01, pauseMicroseconds: 0, lostFrames: 0 };
  let microseconds = 0;
  let frame = 0;
  const clock = () => {
    microseconds += Math.round((engine.activeVoices * state.voiceShare * blockFrames * 1e6) / RATE_HERTZ);
    return microseconds + state.pauseMicroseconds * (readings++ % 2);
  };
  let readings = 0;
  const renderer = new BlockRenderer(
    engine,
    RATE_HERTZ,
    memory,
    1,
    new LoadGovernor(engine, RATE_HERTZ, clock),
  );
  const run = (seconds: number) => {
    for (let done = 0; done < seconds * RATE_HERTZ; done += blockFrames) {
      renderer.render(frame, blockFrames);
      frame += blockFrames + state.lostFrames;
    }
  };
  const strike = (count: number) => {
    for (let key = 50; key < 50 + count; key++) pushEvent(memory.live, frame, Uint8Array.of(0x90, key, key));
  };
  strike(16);
  return { engine, state, run, strike };
}

describe('live playing', () => {
  test.for([32, 128, 2048])('sheds to what fits and recovers, in blocks of %i', (blockFrames) => {
    const { engine, state, run, strike } = machine(blockFrames);
    state.voiceShare = 0.05;
    run(0.5);
    expect(engine.shedNotes).toBe(0);

    state.voiceShare = 0.08;
    run(Math.max(0.05, (9 * blockFrames) / RATE_HERTZ));
    expect(engine.playingVoices).toBe(8);
    strike(16);
    run(2);
    expect(engine.voiceLimit).toBe(8);
    expect([7, 8]).toContain(engine.activeVoices);

    state.voiceShare = 0.01;
    run(1);
    strike(16);
    run(0.2);
    expect(engine.activeVoices).toBe(16);
  });

  test('loses no note to a pause of the machine, wherever it falls', () => {
    const { engine, state, run } = machine();
    state.voiceShare = 0.05;
    const oneBlock = 1e-6;
    for (let blocks = 1; blocks < 12; blocks++) {
      run(0.1 + (blocks * 128) / RATE_HERTZ);
      Object.assign(state, { pauseMicroseconds: 300_000, lostFrames: 14_400 });
      run(oneBlock);
      Object.assign(state, { pauseMicroseconds: 0, lostFrames: 0 });
    }
    expect([engine.shedNotes, engine.voiceLimit]).toEqual([0, 16]);
  });

  test('sheds when it keeps waiting for a core, but never the last note', () => {
    const { engine, state, run } = machine();
    state.lostFrames = 128;
    run(1);
    expect(engine.activeVoices).toBe(1);
  });

  test('the clock may wrap', () => {
    expect(microsecondsBetween(2 ** 30 - 5, 7)).toBe(12);
  });
});

test('the plugin sheds only while its host plays live, and a later bounce has every voice', () => {
  const floats = (length = 128) => new Float32Array(length);
  const open = () => {
    const lane = {
      header: new Int32Array(4),
      settings: floats(10),
      appliedSettings: floats(10),
      left: floats(),
      right: floats(),
      tailLeft: floats(),
      tailRight: floats(),
      events: new Int32Array(100),
      engineState: new Float64Array(ENGINE_STATE_LENGTH),
      next: () => true,
    };
    let microseconds = 0;
    const options = { sampleRateHertz: RATE_HERTZ, kernels: loadNativeKernels() };
    const renderer = new LaneRenderer(lane, preset, options, () => (microseconds += 9000));
    const chord = (flags: number) => {
      lane.events.set(Array.from({ length: 12 }, (_, step) => [0, 3, 0x90, 50 + step, 90]).flat());
      for (let block = 0; block < 50; block++) {
        lane.header.set(block === 0 ? [128, 60, flags | Flag.reset] : [128, 0, flags], Header.frames);
        renderer.render();
      }
      return lane.left.slice();
    };
    return { renderer, chord };
  };
  const [bouncing, playing] = [open(), open()];
  const whole = bouncing.chord(0);
  expect(bouncing.renderer.shedNotes).toBe(0);
  playing.chord(Flag.live);
  expect(playing.renderer.shedNotes).toBe(11);
  expect(largestDifference(playing.chord(0), whole)).toBe(0);
});

test('the player is told at once, and then seldom', () => {
  const told: string[] = [];
  const notice = new SheddingNotice((text) => told.push(text), 'Advice.');
  for (const [notes, seconds] of [
    [0, 0],
    [1, 1],
    [9, 2],
    [12, 40],
    [12, 90],
  ])
    notice.update(notes, seconds);
  expect(told).toEqual([
    'The CPU could not keep up, so the quietest note was shed. Advice.',
    'The CPU could not keep up, so 11 of the quietest notes were shed. Advice.',
  ]);

  const status = { presets: ['cello'], connected: true, voices: 12, load: 0.7, latencySeconds: 0.005 };
  new StatusLine({ write: (text) => told.push(text) }).show({
    ...status,
    dropouts: 0,
    faults: 0,
    shedNotes: 12,
    voicesHeldDown: true,
  });
  expect(told[2]).toBe('voices 12 (limited)  load 70%  latency 5.0 ms  dropouts 0  shed 12  cello\n');
});
