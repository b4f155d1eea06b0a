import { expect, test } from 'vitest';
import { Control } from '../../engine/voices/voice.js';
import { rig } from './rig.js';

test('controllers rest where a player expects, for notes and shared parts alike', () => {
  const { on, performance } = rig();
  for (const controls of [on(60).controls, performance.latestControls]) {
    const slots = [1, 2, 11, 67, 71, 74, 79, Control.gain, Control.pan];
    expect(slots.map((slot) => controls[slot])).toEqual([0, 1, 1, 0, 0.5, 0.5, 0.5, 1, 0]);
  }
});

test.each([
  [1, 127, 1, 1],
  [67, 127, 67, 1],
  [74, 0, 74, 0],
  [74, 64, 74, 0.5],
  [74, 127, 74, 1],
  [7, 50, Control.gain, 0.25],
  [10, 0, Control.pan, -1],
  [10, 127, Control.pan, 1],
])('controller %i at %i sets slot %i to %f on its own channel', (controller, value, slot, expected) => {
  const { on, cc, performance } = rig();
  const voice = on(60, 3);
  const other = on(60);
  const untouched = other.controls.slice();
  cc(controller, value, 3);
  for (const controls of [voice.controls, on(62, 3).controls, performance.latestControls]) {
    expect(controls[slot]).toBeCloseTo(expected, 12);
  }
  expect(other.controls).toEqual(untouched);
});

test('a fine controller refines its coarse one until the next coarse value', () => {
  const { on, cc } = rig();
  const { controls } = on(60);
  cc(11, 10);
  cc(43, 64);
  expect(controls[11]).toBeCloseTo(10.5 / 127, 12);
  cc(11, 0);
  expect(controls[11]).toBe(0);
  cc(11, 127);
  cc(43, 127);
  expect(controls[11]).toBe(1);
});

test('a note takes the greater of channel pressure and its own aftertouch', () => {
  const { on, pressure, performance } = rig();
  const voices = [on(60), on(62)];
  performance.message(0xa0, 60, 127);
  pressure(40);
  expect(voices.map((voice) => voice.controls[Control.pressure])).toEqual([1, 40 / 127]);
});

test('the bend range follows RPN 0, with cents and steps', () => {
  const { on, cc, rpn, bend } = rig({ bendRangeSemitones: 3 });
  const voice = on(60);
  bend(0);
  expect(voice.pitch).toBeCloseTo(57, 9);
  rpn(0, 12);
  cc(38, 99);
  expect(voice.pitch).toBeCloseTo(47.01, 9);
  cc(96, 0);
  expect(voice.pitch).toBeCloseTo(47, 9);
  cc(97, 0);
  expect(voice.pitch).toBeCloseTo(47.01, 9);
});

test('fine and coarse tuning add up', () => {
  const { on, cc, rpn } = rig();
  rpn(1, 96);
  cc(38, 64);
  rpn(2, 62);
  cc(38, 5);
  cc(97, 0);
  expect(on(60).pitch).toBeCloseTo(57.5 + 64 / 8192, 9);
});

test('data entry does nothing at power-on, after the null RPN or for an NRPN', () => {
  const { on, cc, rpn, bend } = rig();
  const voice = on(60);
  bend(0);
  cc(6, 24);
  expect(voice.pitch).toBeCloseTo(58, 9);
  rpn(0, 5);
  cc(99, 0);
  cc(98, 0);
  cc(6, 24);
  cc(101, 127);
  cc(100, 127);
  cc(6, 24);
  expect(voice.pitch).toBeCloseTo(55, 9);
});

test('Reset All Controllers follows RP-015', () => {
  const { on, off, cc, rpn, bend, pressure, performance } = rig();
  const voice = on(60);
  rpn(0, 12);
  for (const controller of [1, 2, 7, 10, 11, 64, 66, 67, 74]) cc(controller, 70);
  bend(0);
  pressure(90);
  performance.message(0xa0, 60, 90);
  off(60);
  const before = voice.controls.slice();
  cc(121, 0);
  expect([1, 2, 11, 67, Control.pressure].map((slot) => voice.controls[slot])).toEqual([0, 1, 1, 0, 0]);
  for (const slot of [74, Control.gain, Control.pan]) expect(voice.controls[slot]).toBe(before[slot]);
  expect([voice.damping, voice.controls[Control.bendSemitones]]).toEqual([1, 0]);
  cc(6, 1);
  bend(0);
  expect(voice.pitch).toBeCloseTo(48, 9);
});
