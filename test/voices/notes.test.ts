import { describe, expect, test } from 'vitest';
import { Control, SPARE_VOICES } from '../../engine/voices/voice.js';
import { rig } from './rig.js';

describe('polyphony', () => {
  test.each([0, 9])('channel index %i plays a note and ends it at velocity 0', (channel) => {
    const { on } = rig();
    const voice = on(69, channel, 127);
    expect(voice.controls[Control.pitchHertz]).toBe(440);
    expect([voice.controls[Control.velocity], voice.damping]).toEqual([1, 0]);
    on(69, channel, 0);
    expect(voice.calls).toEqual(['strike 69', 'release']);
    expect([voice.controls[Control.releaseVelocity], voice.damping]).toEqual([0.5, 1]);
  });

  test('release velocity arrives, and the next strike forgets it', () => {
    const { on, off } = rig();
    const voice = on(60);
    off(60, 0, 127);
    expect(voice.controls[Control.releaseVelocity]).toBe(1);
    on(60);
    expect(voice.controls[Control.releaseVelocity]).toBe(0.5);
  });

  test('a ringing key is struck again on its own voice, but not from another channel', () => {
    const { on, off } = rig();
    const voice = on(60);
    off(60);
    expect(on(60)).toBe(voice);
    expect(voice.damping).toBe(0);
    expect(on(60, 1)).not.toBe(voice);
  });

  test('overlapping notes of one key last until the last note-off', () => {
    const { on, off } = rig();
    const voice = on(60);
    on(60);
    off(60);
    expect(voice.damping).toBe(0);
    off(60);
    off(60);
    expect(voice.calls).toEqual(['strike 60', 'strike 60', 'release']);
  });

  test('a lost note-off is forgotten once the note has died', () => {
    const { on, off } = rig();
    on(60).sounding = false;
    const voice = on(60);
    off(60);
    expect(voice.damping).toBe(1);
  });

  test('an unmapped key is silent and does not disturb a legato line', () => {
    const tuningHertz = new Float64Array(128).fill(440).fill(0, 61, 62);
    const { on, off, voices } = rig({ mode: 'legato', tuningHertz });
    on(60);
    on(61);
    off(61);
    expect(voices.flatMap((voice) => voice.calls)).toEqual(['strike 69']);
  });
});

describe('stealing', () => {
  test('the quietest released note fades, and the new one starts at once elsewhere', () => {
    const { on, off, playingKeys } = rig({ polyphony: 4 });
    const voices = [40, 50, 60, 70].map((key) => on(key));
    off(50);
    off(60);
    voices[0].loudness = 0.001;
    voices[2].loudness = 0.1;
    expect(voices).not.toContain(on(80));
    expect(voices[2].calls.at(-1)).toBe('fade');
    expect(playingKeys()).toEqual([40, 50, 70, 80]);
  });

  test('the lowest and the newest held keys are spared, however quiet', () => {
    const { on, playingKeys } = rig({ polyphony: 3 });
    for (const key of [40, 60, 62, 64, 66]) on(key).loudness = key === 40 ? 0.01 : 0;
    expect(playingKeys()).toEqual([40, 64, 66]);
  });

  test('a pedalled bass note outlasts the run above it', () => {
    const { on, off, cc, playingKeys } = rig({ polyphony: 3 });
    cc(64, 127);
    for (const key of [36, 60, 62, 64, 65]) {
      on(key).loudness = key / 100;
      off(key);
    }
    expect(playingKeys()).toEqual([36, 64, 65]);
  });

  test('with every spare fading, the quietest of them is cut', () => {
    const { on, voices } = rig({ polyphony: 2 });
    for (let key = 0; key < 2 + SPARE_VOICES; key++) on(40 + key);
    expect(voices.flatMap((voice) => voice.calls)).not.toContain('silence');
    voices[4].loudness = 0.01;
    on(90);
    expect(voices[4].calls.slice(1)).toEqual(['fade', 'silence', 'strike 90']);
  });

  test('the note-off of a stolen note leaves its successor alone', () => {
    const { on, off } = rig({ polyphony: 1 });
    const first = on(60);
    on(62);
    first.sounding = false;
    expect(on(64)).toBe(first);
    off(60);
    expect(first.damping).toBe(0);
  });
});

describe('voice modes', () => {
  test('mono attacks each note and returns to a held key at its velocity', () => {
    const { on, off, playingKeys, voices } = rig({ mode: 'mono' });
    on(60, 0, 127);
    on(62);
    on(64);
    off(62);
    expect(playingKeys()).toEqual([64]);
    off(64);
    expect(playingKeys()).toEqual([60]);
    expect(voices[3].calls).toEqual(['strike 60']);
    expect(voices[3].controls[Control.velocity]).toBe(1);
  });

  test('legato slides while keys overlap and attacks after a gap, even under the pedal', () => {
    const { on, off, cc, playingKeys } = rig({ mode: 'legato' });
    const voice = on(60);
    on(64);
    expect(voice.controls[Control.glideSeconds]).toBeLessThan(0);
    off(64);
    cc(64, 127);
    off(60);
    expect(on(67).calls).toEqual(['strike 67']);
    expect(voice.calls).toEqual(['strike 60', 'slide 64', 'slide 60', 'fade']);
    expect(playingKeys()).toEqual([67]);
  });

  test('legato attacks again when the held note has died', () => {
    const { on } = rig({ mode: 'legato' });
    on(60).sounding = false;
    expect(on(62).calls.at(-1)).toBe('strike 62');
  });

  test('mono on and poly on switch one channel', () => {
    const { on, cc, playingKeys } = rig();
    cc(126, 1);
    for (const key of [60, 62]) on(key);
    for (const key of [40, 42]) on(key, 1);
    expect(playingKeys()).toEqual([40, 42, 62]);
    cc(127, 0);
    for (const key of [70, 72]) on(key);
    expect(playingKeys()).toEqual([40, 42, 62, 70, 72]);
  });

  test('the legato footswitch slides the top of a chord and leaves the rest', () => {
    const { on, off, cc } = rig();
    const bass = on(48);
    const tune = on(60);
    cc(68, 127);
    on(62);
    off(60);
    off(62);
    expect(tune.calls).toEqual(['strike 60', 'slide 62', 'release']);
    expect(bass.calls).toEqual(['strike 48']);
  });

  test('portamento glides each new note from the last key, for longer as its time rises', () => {
    const { on, cc, playingKeys } = rig();
    cc(65, 127);
    expect(on(60).calls).toEqual(['strike 60']);
    const second = on(64);
    expect(second.calls).toEqual(['strike 60', 'slide 64']);
    expect(second.controls[Control.glideSeconds]).toBeCloseTo(0.12);
    cc(5, 127);
    expect(on(67).controls[Control.glideSeconds]).toBeCloseTo(3);
    expect(playingKeys()).toEqual([60, 64, 67]);
  });

  test('portamento also glides to a key that still rings', () => {
    const { on, off, cc, playingKeys } = rig();
    cc(65, 127);
    on(60);
    off(60);
    on(64);
    expect(on(60).calls).toEqual(['strike 64', 'slide 60']);
    expect(playingKeys()).toEqual([60, 64]);
  });

  test('portamento control moves the named note, or starts one there, once', () => {
    const { on, off, cc } = rig();
    const voice = on(60);
    cc(84, 60);
    on(64);
    off(60);
    expect(voice.calls).toEqual(['strike 60', 'slide 64']);
    cc(84, 50);
    expect(on(55).calls).toEqual(['strike 50', 'slide 55']);
    expect(on(57).calls).toEqual(['strike 57']);
  });
});
