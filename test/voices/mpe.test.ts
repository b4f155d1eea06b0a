import { expect, test } from 'vitest';
import { Control } from '../../engine/voices/voice.js';
import { rig } from './rig.js';

test('values sent before a note count, and the manager adds to them', () => {
  const { on, cc, bend, pressure } = rig({ mpe: true });
  bend(8192 + 2048, 1);
  pressure(127, 1);
  cc(74, 32, 1);
  const voice = on(60, 1);
  const other = on(64, 15);
  expect([voice.controls[Control.pressure], voice.controls[74]]).toEqual([1, 0.25]);
  bend(0);
  cc(74, 127);
  expect(voice.pitch).toBeCloseTo(70, 9);
  expect(other.pitch).toBeCloseTo(62, 9);
  expect([voice.controls[74], other.controls[74]]).toEqual([0.75, 1]);
});

test('a released note leaves its member channel but still follows the manager', () => {
  const { on, off, cc, bend, pressure } = rig({ mpe: true });
  cc(64, 127);
  const voice = on(60, 1);
  bend(8192 + 512, 1);
  off(60, 1);
  bend(0, 1);
  pressure(127, 1);
  cc(74, 0, 1);
  cc(7, 0, 1);
  bend(0);
  cc(1, 127);
  expect(voice.pitch).toBeCloseTo(61, 9);
  const slots = [Control.pressure, 74, Control.gain, 1, Control.damping];
  expect(slots.map((slot) => voice.controls[slot])).toEqual([0, 0.5, 1, 1, 0]);
  cc(64, 0);
  expect(voice.damping).toBe(1);
});

test('a repeated key finds its string on another channel, unless that is held or was bent away', () => {
  const { on, off, bend } = rig({ mpe: true });
  const voice = on(60, 1);
  off(60, 1);
  expect(on(60, 2)).toBe(voice);
  expect(on(60, 3)).not.toBe(voice);
  bend(12000, 2);
  off(60, 2);
  bend(8192, 2);
  expect(on(60, 2)).not.toBe(voice);
});

test('a bend range sent to one member applies to all, and not to the manager', () => {
  const { on, rpn, bend } = rig({ mpe: true });
  const voice = on(60, 5);
  bend(0, 5);
  bend(0);
  rpn(0, 24, 1);
  expect(voice.pitch).toBeCloseTo(34, 9);
});

/** How far a full bend down on every channel moves a note on each: 50 for a member, else 2. */
function reach({ on, bend, cc }: ReturnType<typeof rig>) {
  for (let channel = 0; channel < 16; channel++) bend(0, channel);
  return Array.from({ length: 16 }, (_, channel) => {
    const semitones = Math.round(60 - on(60, channel).pitch);
    cc(120, 0, channel);
    return semitones === 50 ? 'm' : semitones;
  }).join('');
}

test('configuration messages make, shrink and end both zones', () => {
  const player = rig();
  player.rpn(6, 5, 4);
  expect(reach(player)).toBe('2222222222222222');
  player.rpn(6, 10);
  expect(reach(player)).toBe('2mmmmmmmmmm22222');
  player.rpn(6, 7, 15);
  expect(reach(player)).toBe('2mmmmmmmmmmmmmm2');
  player.cc(6, 0, 15);
  expect(reach(player)).toBe('2mmmmmmm22222222');
  player.rpn(6, 15, 15);
  expect(reach(player)).toBe('mmmmmmmmmmmmmmm2');
});

test('a channel that joins a zone drops its notes and takes the volume of the manager', () => {
  const { on, cc, rpn, playingKeys } = rig();
  cc(7, 50);
  on(60, 1);
  on(70, 9);
  rpn(6, 3);
  expect(playingKeys()).toEqual([70]);
  expect(on(62, 2).controls[Control.gain]).toBeCloseTo(0.25, 9);
  rpn(6, 3);
  expect(playingKeys()).toEqual([62, 70]);
});

test('sostenuto, All Notes Off and Reset All Controllers on the manager reach the zone', () => {
  const { on, cc, bend } = rig({ mpe: true });
  const caught = on(60, 1);
  cc(66, 127);
  const later = on(62, 2);
  cc(123, 0);
  cc(121, 0, 1);
  expect([caught.damping, later.damping]).toEqual([0, 1]);
  bend(0, 3);
  cc(121, 0);
  expect(caught.damping).toBe(1);
  expect(on(64, 3).pitch).toBeCloseTo(64, 9);
});
