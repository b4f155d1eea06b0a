import { describe, expect, it } from 'vitest';
import { solveBoard } from '../../analysis/board/solve.js';
import { boardPlan } from '../../engine/families/board-plan-schema.js';
import type { ResonatorSetup } from '../../engine/families/part-type.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { bridgeAdmittance } from '../../engine/resonators/soundboard-modes.js';
import { levelDecibels, type Sound, toDecibels } from '../support/analysis.js';
import { controller, energyBalance, engineFor, note, play, presetOf } from '../support/playing.js';
import { SMALL_BOARD } from './small-board.js';

const modes = solveBoard(boardPlan.parse(SMALL_BOARD));
const baked = { type: 'soundboard', board: SMALL_BOARD, modes };
const ROOM = { type: 'room', lengthMetres: 5.3, widthMetres: 4.1, heightMetres: 2.7 };
const CLICK = { frame: 2400, height: 0.5 };

const effect = (board: object) =>
  presetOf({ in: { type: 'input', to: 'board' }, board, out: { type: 'pickup', from: 'board' } });
const plucked = (board: object, rest = {}, pan: unknown = 0) =>
  presetOf({
    string: { type: 'string', maxPartials: 12 },
    pluck: { type: 'pluck', on: 'string' },
    bridge: { type: 'pickup', from: 'string', to: 'board', pan },
    board,
    out: { type: 'pickup', from: 'board' },
    ...rest,
  });

/** Both channels, from just after a click or with it. */
function clicked(preset: Preset, skipFrames = 0): Sound[] {
  const [input, left, right] = [0, 1, 2].map(() => new Float32Array(26400));
  input[CLICK.frame] = CLICK.height;
  engineFor(preset, { dry: false }).process(input, input, left, right, 0, input.length);
  return [left, right].map((samples) => ({
    rate: 48000,
    samples: samples.subarray(CLICK.frame + skipFrames),
  }));
}

/** The mean power gain between two frequencies, or that at one. */
function gainDecibels({ rate, samples }: Sound, low: number, high = low) {
  const count = high > low ? 100 : 1;
  let power = 0;
  for (let step = 0; step < count; step++) {
    const coefficient = 2 * Math.cos((2 * Math.PI * (low + ((high - low) * step) / count)) / rate);
    let [now, before] = [0, 0];
    for (let frame = 0; frame < samples.length; frame++) {
      const next = samples[frame] + coefficient * now - before;
      before = now;
      now = next;
    }
    power += now * now + before * before - coefficient * now * before;
  }
  return toDecibels(Math.sqrt(power / count) / CLICK.height);
}

function admittanceOf(board: object) {
  const setup = { preset: effect(board), once: (_, make) => make() } as ResonatorSetup;
  return bridgeAdmittance(setup, 'board');
}

describe('a soundboard', () => {
  it('follows its response curve, even down a steep fall', () => {
    const response = [
      [2000, 0],
      [3000, 0],
      [6000, -12],
      [9000, -12],
    ];
    for (const ear of clicked(effect({ type: 'soundboard', response }))) {
      expect(Math.abs(gainDecibels(ear, 500, 2500))).toBeLessThan(1.5);
      expect(Math.abs(gainDecibels(ear, 6000, 9000) + 12)).toBeLessThan(1.5);
    }
  });

  it('loses more treble than bass to a shut lid', () => {
    const [open, shut] = [1, 0].map((lid) => clicked(effect({ type: 'soundboard', lid }))[0]);
    const loss = (low: number, high: number) => gainDecibels(open, low, high) - gainDecibels(shut, low, high);
    expect(loss(100, 300)).toBeLessThan(5);
    expect(loss(4000, 8000)).toBeGreaterThan(8);
  });

  it('does not sound a mode in the channel that enters at its node', () => {
    // The mode with two half waves along the bridge has its node at key 64.
    const hertz = modes.hertz[2];
    const board = {
      ...baked,
      drivenAtKeys: [52, 64],
      irregularity: 1,
      stereoWidth: 1,
      rimLossPerSecond: 5,
      lossFactor: 0.002,
    };
    const [left, right] = clicked(effect(board));
    expect(gainDecibels(left, hertz) - gainDecibels(right, hertz)).toBeGreaterThan(20);
  });

  it('keeps each key where its pickup pans it', () => {
    const preset = plucked(baked, {}, { byKey: { 40: -0.7, 88: 0.7 } });
    const leftOverRight = (key: number) => {
      const sound = play(preset, [note(0, 1, key)], 0.3);
      return levelDecibels(sound) - levelDecibels({ ...sound, samples: sound.right });
    };
    expect(leftOverRight(40)).toBeGreaterThan(6);
    expect(leftOverRight(88)).toBeLessThan(-6);
  });

  it('balances its energy, shared or struck', () => {
    const board = { ...baked, denseModes: { count: 20 } };
    const struck = presetOf({
      board: { ...board, shared: false },
      hammer: { type: 'hammer', on: 'board' },
      out: { type: 'pickup', from: 'board' },
    });
    for (const preset of [plucked(board), struck]) {
      const { error, faults, rows } = energyBalance(preset, [note(0, 1, 60)], 0.05);
      expect([faults, error < 1e-10]).toEqual([0, true]);
      expect(rows.find(({ part }) => part === 'board')?.lostJoules).toBeGreaterThan(0);
    }
  });
});

describe('the bridge’s admittance', () => {
  it('at a resonance is that of the plate’s mode at the key’s place', () => {
    const admittance = admittanceOf({ ...baked, lossFactor: 0.001, rimLossPerSecond: 0 });
    const [hertz] = modes.hertz;
    for (const [key, x] of [
      [46, 0.1],
      [64, 0.25],
    ]) {
      const inverseMass =
        (4 * (Math.sin((Math.PI * x) / 0.5) * Math.sin(Math.PI / 3)) ** 2) / (0.15 * 0.008 * 380);
      expect((admittance(key, hertz).real * 2 * Math.PI * 0.001 * hertz) / inverseMass).toBeCloseTo(1, 1);
    }
    expect(admittance(64, 0.9 * hertz).imaginary).toBeGreaterThan(0);
    expect(admittance(64, 1.1 * hertz).imaginary).toBeLessThan(0);
  });

  it('is passive, and has the stated mean among the statistical modes', () => {
    const admittance = admittanceOf({ ...baked, denseModes: { mobility: 0.002 } });
    const reals = Array.from({ length: 800 }, (_, step) => admittance(70, 2000 + 10 * step).real);
    expect(Math.min(...reals)).toBeGreaterThan(0);
    expect(Math.abs(reals.reduce((sum, real) => sum + real) / 800 / 0.002 - 1)).toBeLessThan(0.15);
  });
});

describe('a room with dimensions', () => {
  const heard = (room: object) => clicked(presetOf({ in: { type: 'input' }, room }), 48)[0];

  it('has modes about as loud as the tail that they replace, and the same tail above', () => {
    const [modal, plain] = [heard(ROOM), heard({ type: 'room' })];
    expect(Math.abs(gainDecibels(modal, 60, 260) - gainDecibels(plain, 60, 260))).toBeLessThan(3);
    expect(Math.abs(gainDecibels(modal, 1000, 3000) - gainDecibels(plain, 1000, 3000))).toBeLessThan(0.5);
  });

  it('takes its decay from its absorption, by Sabine’s formula', () => {
    const sound = heard({ ...ROOM, absorption: 0.1, trebleShare: 1, levelDecibels: 0 });
    const seconds = (0.161 * 5.3 * 4.1 * 2.7) / (0.1 * 2 * (5.3 * 4.1 + 5.3 * 2.7 + 4.1 * 2.7));
    const fall = levelDecibels(sound, 0.15, 0.25) - levelDecibels(sound, 0.35, 0.45);
    expect(Math.abs(fall - (60 * 0.2) / seconds)).toBeLessThan(1);
  });

  it('needs all three', () => {
    expect(() => heard({ type: 'room', lengthMetres: 5 })).toThrow(/needs all of/);
  });

  const resized = {
    ...plucked({ type: 'soundboard', denseModes: { count: 20 } }, { room: ROOM }),
    controls: { cc20: { 'room.lengthMetres': { times: [1, 2] } } },
  };
  const events = [note(0, 1, 40), controller(0.03, 20, 127)];

  it('balances its energy while its size changes', () => {
    const [room] = energyBalance(resized, events, 0.06, { dry: false }).rows.filter(
      ({ part }) => part === 'room',
    );
    expect(Math.abs((room.storedJoules + room.lostJoules) / room.suppliedJoules - 1)).toBeLessThan(1e-10);
  });

  it('sounds the same for any block size', () => {
    const [even, odd] = [512, 37].map((block) => play(resized, events, 0.2, { dry: false, block }).samples);
    expect(even.reduce((most, value, at) => Math.max(most, Math.abs(value - odd[at])), 0)).toBeLessThan(1e-6);
  });
});
