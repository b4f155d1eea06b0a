import { describe, expect, test } from 'vitest';
import { Control } from '../../engine/voices/voice.js';
import { rig } from './rig.js';

const NAME = new Array(16).fill(0x20);

test.each([
  ['GM', [0x7e, 0x7f, 9, 1]],
  ['GM2', [0x7e, 0x10, 9, 3]],
  ['GS', [0x41, 0x10, 0x42, 0x12, 0x40, 0, 0x7f, 0, 0x41]],
  ['XG', [0x43, 0x10, 0x4c, 0, 0, 0x7e, 0]],
])('a %s reset fades notes and restores controllers, keeping the starting tuning', (_, body) => {
  const { on, cc, rpn, sysex, performance } = rig({ tuningHertz: new Float64Array(128).fill(220) });
  const voice = on(60);
  cc(7, 10);
  rpn(2, 70);
  sysex(...body);
  expect([voice.calls.at(-1), performance.hushed]).toEqual(['fade', true]);
  const next = on(60);
  expect([next.pitch, next.controls[Control.gain]]).toEqual([57, 1]);
});

test.each([
  ['master volume', [0x7f, 0x7f, 4, 1, 0, 64], Control.gain, (64 / 127) ** 2],
  ['GS volume', [0x41, 0x10, 0x42, 0x12, 0x40, 0, 4, 64, 0x7c], Control.gain, (64 / 127) ** 2],
  ['XG volume', [0x43, 0x10, 0x4c, 0, 0, 4, 0], Control.gain, 0],
  ['master fine tuning', [0x7f, 0x7f, 4, 3, 0, 96], Control.bendSemitones, 0.5],
  ['master coarse tuning', [0x7f, 0x7f, 4, 4, 0, 61], Control.bendSemitones, -3],
  ['GS tuning', [0x41, 0x10, 0x42, 0x12, 0x40, 0, 0, 0, 4, 4, 15, 0x29], Control.bendSemitones, 0.079],
  ['GS key shift', [0x41, 0x10, 0x42, 0x12, 0x40, 0, 5, 66, 0x79], Control.bendSemitones, 2],
  ['XG tuning', [0x43, 0x10, 0x4c, 0, 0, 0, 0, 3, 9, 12], Control.bendSemitones, -0.1],
  ['XG transpose', [0x43, 0x10, 0x4c, 0, 0, 6, 52], Control.bendSemitones, -12],
])('%s reaches a sounding note', (_, body, slot, expected) => {
  const { on, sysex } = rig();
  const voice = on(60, 7);
  sysex(...body);
  expect(voice.controls[slot]).toBeCloseTo(expected, 9);
});

describe('MIDI Tuning Standard', () => {
  const dump = Array.from({ length: 128 }, (_, key) => (key === 61 ? [127, 127, 127] : [key, 32, 0])).flat();
  const octave = [89, ...new Array(11).fill(64)];
  const wideOctave = [80, 0, ...new Array(11).fill([64, 0]).flat()];

  // Each raises key 60 by a quarter of a semitone and leaves key 61.
  const forms: [string, number[]][] = [
    ['bulk dump', [0x7e, 0, 8, 1, 0, ...NAME, ...dump, 0]],
    ['bulk dump with bank', [0x7e, 0, 8, 4, 0, 0, ...NAME, ...dump, 0]],
    ['single note', [0x7f, 0, 8, 2, 0, 2, 10, 10, 0, 0, 60, 60, 32, 0]],
    ['single note with bank', [0x7f, 0, 8, 7, 0, 0, 1, 60, 60, 32, 0]],
    ['non-real-time single note', [0x7e, 0, 8, 7, 0, 0, 1, 60, 60, 32, 0]],
    ['octave dump', [0x7e, 0, 8, 5, 0, 0, ...NAME, ...octave, 0]],
    ['two-byte octave dump', [0x7e, 0, 8, 6, 0, 0, ...NAME, ...wideOctave, 0]],
    ['octave', [0x7f, 0, 8, 8, 0, 0, 1, ...octave]],
    ['non-real-time octave', [0x7e, 0, 8, 8, 0, 0, 1, ...octave]],
    ['two-byte octave', [0x7f, 0, 8, 9, 0, 0, 1, ...wideOctave]],
  ];

  test.each(forms)('%s retunes new notes, and sounding ones only in real time', (_, body) => {
    const { on, sysex } = rig();
    const voice = on(60);
    sysex(...body);
    expect(voice.pitch).toBeCloseTo(body[0] === 0x7f ? 60.25 : 60, 9);
    expect(on(60).pitch).toBeCloseTo(60.25, 9);
    expect(on(61).pitch).toBeCloseTo(61, 9);
  });

  test.each(forms)('%s changes nothing when cut short', (_, body) => {
    const { on, sysex } = rig();
    for (let length = 0; length < body.length - 1; length++) sysex(...body.slice(0, length));
    expect(on(60).pitch).toBeCloseTo(60, 9);
  });

  test('the channel mask picks channels, and a manager stands for its zone', () => {
    const { on, sysex, rpn } = rig();
    rpn(6, 2);
    sysex(0x7f, 0, 8, 8, 2, 1, 1, ...octave);
    const retuned = Array.from({ length: 16 }, (_, channel) => channel).filter(
      (channel) => on(60, channel).pitch > 60.1,
    );
    expect(retuned).toEqual([0, 1, 2, 7, 15]);
  });
});
