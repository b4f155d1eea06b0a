import { expect, test } from 'vitest';
import { rig } from './rig.js';

test.each([
  [0, 127],
  [63, 64],
])('a switch pedal that sends %i and %i holds fully and lets go fully', (up, down) => {
  const { on, off, cc } = rig();
  const voice = on(60);
  cc(64, down);
  off(60);
  expect([voice.damping, voice.excited]).toEqual([0, true]);
  cc(64, up);
  expect([voice.damping, voice.excited]).toEqual([1, false]);
});

test('a continuous pedal damps fully at rest and lifts the damper in small steps', () => {
  const { on, off, cc } = rig();
  const voice = on(60);
  off(60);
  const damping = Array.from({ length: 128 }, (_, position) => {
    cc(64, position);
    return voice.damping;
  });
  expect([damping[20], damping[85]]).toEqual([1, 0]);
  expect(damping[56]).toBeCloseTo(0.25);
  for (let position = 1; position < 128; position++) {
    expect(damping[position - 1] - damping[position]).toBeGreaterThanOrEqual(0);
    expect(damping[position - 1] - damping[position]).toBeLessThan(0.05);
  }
});

test('pedalling again catches a dying note, which is released only once', () => {
  const { on, off, cc } = rig();
  const voice = on(60);
  off(60);
  cc(64, 127);
  expect(voice.damping).toBe(0);
  cc(64, 0);
  expect(voice.calls).toEqual(['strike 60', 'release']);
});

test('pedal-up spares a key that was struck again and is held', () => {
  const { on, off, cc } = rig();
  cc(64, 127);
  const voice = on(60);
  off(60);
  on(60);
  cc(64, 0);
  expect([voice.damping, voice.excited]).toEqual([0, true]);
});

test('sostenuto holds only the keys that were down, through repeats of key and pedal', () => {
  const { on, off, cc } = rig();
  const caught = on(48);
  cc(66, 100);
  const later = on(60);
  cc(66, 127);
  off(48);
  off(60);
  on(48);
  off(48);
  expect([caught.damping, later.damping]).toEqual([0, 1]);
  cc(66, 0);
  expect([caught.damping, caught.excited]).toEqual([1, false]);
});

test.each([123, 124, 125, 126, 127])('controller %i lifts the keys and honours the pedal', (controller) => {
  const { on, cc } = rig();
  const voice = on(60);
  const elsewhere = on(60, 1);
  on(60);
  cc(64, 127);
  cc(controller, 0);
  expect(voice.damping).toBe(0);
  cc(64, 0);
  expect([voice.damping, elsewhere.damping]).toEqual([1, 0]);
});

test('All Sound Off beats the pedal, and hushes once no channel plays', () => {
  const { on, cc, performance, playingKeys } = rig();
  cc(64, 127);
  on(60);
  on(62, 1);
  cc(120, 0);
  expect([playingKeys(), performance.hushed]).toEqual([[62], false]);
  cc(120, 0, 1);
  expect([playingKeys(), performance.hushed]).toEqual([[], true]);
  on(60);
  expect([playingKeys(), performance.hushed]).toEqual([[60], false]);
});
