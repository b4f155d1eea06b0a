import { describe, expect, test } from 'vitest';
import { InputError } from '../../engine/input-error.js';
import { decodeMidiFile, encodeMidiFile } from '../../host-bridge/files/midi-file.js';
import { sequenceOf } from './fixtures.js';

const ascii = (text: string) => [...Buffer.from(text)];
const chunk = (id: string, body: number[], length = body.length) => [
  ...ascii(id),
  ...[24, 16, 8, 0].map((shift) => (length >>> shift) & 255),
  ...body,
];
/** By default 50 ticks a beat, so that a tick is 10 ms. */
const header = (format: number, tracks: number, division = [0, 50]) =>
  chunk('MThd', [0, format, 0, tracks, ...division]);
const END = [0, 0xff, 0x2f, 0];
const track = (...events: number[][]) => chunk('MTrk', [...events.flat(), ...END]);
const on = (delta: number, key: number) => [delta, 0x90, key, 100];
const SLOW = [0xff, 0x51, 3, 0x0f, 0x42, 0x40];

function decode(...parts: number[][]) {
  const { messages, endSeconds, warnings } = decodeMidiFile(Uint8Array.from(parts.flat()), 'a.mid');
  const rounded = (seconds: number) => Number(seconds.toFixed(9));
  const rows = messages.map(({ seconds, bytes }) => [rounded(seconds), ...bytes]);
  const notes = rows.map(([seconds, , key]) => `${key}@${seconds}`).join(' ');
  return { rows, notes, end: rounded(endSeconds), warnings };
}

describe('timing', () => {
  test.each([0, 1])('the tracks of type %i play together, under one tempo map', (format) => {
    const file = decode(header(format, 2), track([50, ...SLOW]), track(on(25, 60), on(50, 62)));
    expect(file).toMatchObject({ notes: '60@0.25 62@1', end: 1, warnings: [] });
  });

  test('the tracks of type 2 follow one another, each with its own tempo', () => {
    const file = decode(header(2, 2), track([0, ...SLOW], on(50, 60)), track(on(50, 62)));
    expect(file).toMatchObject({ notes: '60@1 62@1.5', end: 1.5 });
  });

  test.each([
    [25, 40, 0.1],
    [24, 100, 0.041666667],
    [29, 100, 0.033366667],
  ])('time code at %i frames ignores the tempo', (frames, ticks, seconds) => {
    const file = decode(header(0, 1, [256 - frames, ticks]), track([0, ...SLOW], on(100, 60)));
    expect(file.notes).toBe(`60@${seconds}`);
  });

  test('silence before the end of the track counts, with a padded delta time', () => {
    expect(decode(header(0, 1), chunk('MTrk', [0x80, 0x83, 0x74, 0xff, 0x2f, 0])).end).toBe(5);
  });

  test("a note waits for other tracks' events of its tick, but not for those of its own", () => {
    const first = track(on(10, 60), [0, 0xb0, 1, 5]);
    const { rows } = decode(header(1, 2), first, track([10, 0x80, 60, 0], [0, 0xc0, 2]));
    expect(rows.map(([, status]) => status)).toEqual([0x80, 0xc0, 0x90, 0xb0]);
  });
});

describe('unusual but playable', () => {
  const plain = [...header(0, 1), ...track(on(10, 60))];
  const littleEndian = (id: string, body: number[]) => [...ascii(id), body.length, 0, 0, 0, ...body];
  const riff = [...ascii('RMID'), ...littleEndian('DISP', [1]), 0, ...littleEndian('data', plain)];

  test.each([
    ['another chunk', [...header(0, 1), ...chunk('Junk', track(on(0, 1))), ...track(on(10, 60))]],
    ['a longer header', [...chunk('MThd', [0, 0, 0, 1, 0, 50, 0, 0]), ...track(on(10, 60))]],
    ['a RIFF wrapper', littleEndian('RIFF', [...riff, ...littleEndian('LIST', track(on(0, 1)))])],
    ['a MacBinary prefix', [...Array(128).fill(0), ...plain]],
    ['padding', [...plain, ...Array(40).fill(0x1a)]],
    ['clock messages', [...header(0, 1), ...track([4, 0xf8], [4, 0xf2, 1, 2], on(2, 60))]],
  ])('%s', (_, bytes) => {
    expect(decode(bytes)).toMatchObject({ notes: '60@0.1', warnings: [] });
  });

  test('running status lasts across meta and system exclusive events', () => {
    const events = [on(0, 60), [0, 0xff, 1, 1, 65], [10, 62, 9], [0, 0xf0, 2, 1, 0xf7], [10, 64, 9]];
    expect(decode(header(0, 1), track(...events)).notes).toBe('60@0 62@0.1 1@0.1 64@0.2');
  });

  test('system exclusive messages come out whole', () => {
    const split = [0, 0xf0, 2, 1, 2, 5, 0xf7, 1, 3, 5, 0xf7, 2, 4, 0xf7];
    const [escaped, unfinished] = [
      [0, 0xf7, 3, 0xf0, 5, 0xf7],
      [0, 0xf0, 1, 6],
    ];
    expect(decode(header(0, 1), track(split, escaped, unfinished, on(10, 60))).rows).toEqual([
      [0.1, 0xf0, 1, 2, 3, 4, 0xf7],
      [0.1, 0xf0, 5, 0xf7],
      [0.1, 0xf0, 6, 0xf7],
      [0.2, 0x90, 60, 100],
    ]);
  });
});

describe('damage', () => {
  const body = [...on(10, 60), ...on(10, 62), ...END];
  const second = track(on(30, 64));

  test.each([0, 5, body.length + 3, body.length + second.length, 0xffffffff])(
    'a track that claims %i bytes loses no note',
    (length) => {
      expect(decode(header(1, 2), chunk('MTrk', body, length), second)).toMatchObject({
        notes: '60@0.1 62@0.2 64@0.3',
        warnings: ['a.mid: track 1 is not as long as it says'],
      });
    },
  );

  test.each([
    ['is cut short', [header(0, 1), chunk('MTrk', body).slice(0, -5)]],
    ['has no end mark', [header(0, 1), chunk('MTrk', on(10, 60))]],
    ['counts 3 tracks', [header(1, 3), track(on(10, 60))]],
    ['impossible tempo', [header(0, 1), track([0, 0xff, 0x51, 3, 0, 0, 0], on(10, 60))]],
    ['above 127', [header(0, 1), track([10, 0x90, 60, 200])]],
    ['track 1 has data where', [header(1, 2), track([0, 1, 2]), track(on(10, 60))]],
    ['more than four bytes', [header(0, 1), track(on(10, 60), [255, 255, 255, 255], on(1, 1))]],
  ])('plays and warns: %s', (warning, parts) => {
    expect(decode(...parts)).toMatchObject({ notes: '60@0.1', warnings: [expect.stringContaining(warning)] });
  });

  test.each([
    ['it is empty', []],
    ['it is not a MIDI file', ascii('hello there, world')],
    ['it ends inside its header', header(0, 1).slice(0, 11)],
    ['it has no tracks', header(0, 1)],
    ['its type is 7', [...header(7, 1), ...second]],
    ['its time division, 0,', [...header(0, 1, [0, 0]), ...second]],
  ])('refuses: %s', (reason, bytes) => {
    expect(() => decode(bytes)).toThrow(`cannot play a.mid: ${reason}`);
  });

  test('any cut or changed byte gives a sound sequence or an InputError', () => {
    const file = [...header(1, 2), ...track([0, ...SLOW], [0, 0xf0, 2, 1, 0xf7], on(9, 60)), ...second];
    const cases = file.flatMap((_, at) => [
      file.slice(0, at),
      ...[0, 0x7f, 0x80, 0xf0, 0xf7, 0xff].map((value) => file.with(at, value)),
    ]);
    for (const bytes of cases) {
      let times: number[];
      try {
        const { rows, end } = decode(bytes);
        times = [0, ...rows.map(([seconds]) => seconds), end];
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        continue;
      }
      expect(times.every((time, index) => Number.isFinite(time) && time >= (times[index - 1] ?? 0))).toBe(
        true,
      );
    }
  });
});

test('encoding keeps times, system exclusive messages and hours of silence, and drops the clock', () => {
  const kept = [
    [0.0105, 0x91, 60, 1],
    [0.5, 0xf0, ...Array(200).fill(7), 0xf7],
    [0.5, 0xc3, 4],
    [12000, 0x81, 60, 0],
  ];
  const file = encodeMidiFile(sequenceOf(12001, [0, 0xf8], ...kept));
  expect(decode([...file])).toMatchObject({ rows: kept, end: 12001, warnings: [] });
});
