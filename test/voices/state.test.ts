import { expect, test } from 'vitest';
import { PERFORMANCE_STATE_LENGTH } from '../../engine/voices/performance.js';
import { Control } from '../../engine/voices/voice.js';
import { rig } from './rig.js';

function saved({ performance }: ReturnType<typeof rig>) {
  const state = new Float64Array(PERFORMANCE_STATE_LENGTH + 8);
  performance.saveState(state);
  return state;
}

/** Repeatable messages that favour a few keys and the controllers with a meaning, with some garbage. */
function playAtRandom(player: ReturnType<typeof rig>, seed: number, afterEach = () => {}) {
  let state = seed;
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 8) % limit;
  };
  const pick = (values: number[]) => values[below(values.length)];
  for (let step = 0; step < 4000; step++) {
    const channel = pick([0, 0, 1, 2, 15]);
    const choice = below(20);
    if (choice < 6) player.performance.message(0x90 | channel, 58 + below(6), below(128));
    else if (choice < 11) player.off(58 + below(6), channel);
    else if (choice < 14)
      player.cc(pick([5, 6, 38, 64, 64, 65, 66, 68, 84, 96, 97]), pick([0, 30, 60, 127]), channel);
    else if (choice === 14)
      player.performance.message(pick([below(300), Number.NaN]), below(200) - 20, below(200));
    else if (choice === 15) player.rpn(below(7), below(20), channel);
    else if (choice === 16) player.cc(below(128), below(128), channel);
    else if (choice === 17)
      player.sysex(pick([0x7e, 0x7f]), 0, 8, ...Array.from({ length: below(40) }, () => below(10)));
    else if (choice === 18) player.bend(below(16384), channel);
    else player.voices[below(player.voices.length)].sounding = false;
    afterEach();
  }
}

test('saved state carries controllers, zones and tuning to another instrument, but no notes', () => {
  const first = rig();
  first.rpn(6, 4);
  first.rpn(0, 12, 1);
  first.bend(0, 2);
  first.cc(7, 50);
  first.cc(64, 127);
  first.sysex(0x7f, 0, 8, 2, 0, 1, 60, 61, 0, 0);
  first.on(40);
  const second = rig();
  second.performance.loadState(saved(first));
  expect(second.playingKeys()).toEqual([]);
  expect(second.performance.latestControls).toEqual(first.performance.latestControls);
  const voice = second.on(60, 2);
  second.off(60, 2);
  expect(voice.pitch).toBeCloseTo(49, 9);
  expect([voice.controls[Control.gain], voice.damping]).toEqual([0.25, 0]);
  second.cc(64, 0);
  expect(voice.damping).toBe(1);
});

test('the mode and bend range of one preset do not leak into the next', () => {
  const { on, bend, performance, playingKeys } = rig();
  performance.loadState(saved(rig({ mode: 'legato', bendRangeSemitones: 12 })));
  bend(0);
  on(60);
  expect(on(64).pitch).toBeCloseTo(62, 9);
  expect(playingKeys()).toEqual([60, 64]);
});

test('state that is empty, short or not finite is ignored', () => {
  const player = rig();
  const before = saved(player);
  for (const state of [before.map(() => 0), before.slice(0, 9), before.slice().fill(Number.NaN, 200)]) {
    player.performance.loadState(state);
    expect(saved(player)).toEqual(before);
  }
});

test.each(['poly', 'mono', 'legato'] as const)(
  'random %s playing keeps the contract and leaves no note stuck',
  (mode) => {
    const player = rig({ mode, polyphony: 4, mpe: mode === 'mono' });
    playAtRandom(player, mode.charCodeAt(0), () => {
      const playing = player.voices.filter((voice) => voice.playing);
      if (playing.length > 4) throw new Error(`${playing.length} voices play`);
      if (!playing.every((voice) => voice.controls.every(Number.isFinite)))
        throw new Error('a control is not finite');
    });
    for (let channel = 0; channel < 16; channel++) player.on(90 + channel, channel);
    for (let channel = 0; channel < 16; channel++) player.cc(123, 0, channel);
    for (let channel = 0; channel < 16; channel++) player.cc(121, 0, channel);
    const playing = player.voices.filter((voice) => voice.playing);
    expect(playing.map((voice) => [voice.excited, voice.damping])).toEqual(new Array(4).fill([false, 1]));
  },
);

test('after a reset, the same messages make the same calls as on a new instrument', () => {
  const [used, fresh] = [rig(), rig()];
  playAtRandom(used, 1);
  used.performance.reset();
  expect(used.playingKeys()).toEqual([]);
  expect(saved(used)).toEqual(saved(fresh));
  for (const voice of used.voices) voice.calls = [];
  playAtRandom(used, 2);
  playAtRandom(fresh, 2);
  expect(used.voices.map((voice) => voice.calls)).toEqual(fresh.voices.map((voice) => voice.calls));
});
