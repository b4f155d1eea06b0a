import type { Engine } from '../../engine/engine.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { Row, Setting } from '../../engine/kernels/layout.js';
import { CouplingCell, CouplingSetting } from '../../engine/kernels/nonlinear/layout.js';
import type { ModalResonator } from '../../engine/resonators/modal-resonator.js';
import { NonlinearResonator } from '../../engine/resonators/nonlinear/nonlinear-resonator.js';
import { engineFor, factoryPreset, type PlayOptions, play, presetOf } from '../support/playing.js';

export const soundingPart = (engine: Engine) =>
  engine.workshop.resonators.find(
    ({ ports, bank, fundamentalHertz }) =>
      fundamentalHertz > 0 && ports.length > 0 && !bank.settings[Setting.driven],
  ) as NonlinearResonator;

/** A factory preset with some fields of its baked part changed. */
export function changed(name: string, fields: object = {}): Preset {
  const preset = factoryPreset(name);
  Object.assign(bakedPartOf(preset), fields);
  return preset;
}

export const bakedPartOf = ({ parts }: Preset) =>
  Object.values(parts).filter((part) => part.type === 'nonlinear')[0];

/**
 * The live engine with a part on key 60 that has no loss, and has just been let go from rest. A preset can
 * say neither, so a faint tap starts the voice, and then its rows are written.
 */
export function released(
  part: object,
  displacementsOf: (resonator: ModalResonator) => ArrayLike<number>,
  options: PlayOptions = {},
) {
  const tap = { type: 'hammer', on: 'part', position: 0.45, metresPerSecond: 1e-4 };
  const out = { type: 'pickup', from: 'part', gainDecibels: -60 };
  const engine = engineFor(presetOf({ part, tap, out }, { range: [60, 60], voices: { count: 1 } }), options);
  play(engine, [[[0, 0x90, 60, 64]]], 0.06, options);
  const resonator = soundingPart(engine);
  const { rows, capacity, id } = resonator.bank;
  const { kernels } = engine.workshop.context;
  rows.fill(0, Row.decay * capacity, (Row.decay + 1) * capacity);
  kernels.retune(id);
  rows.fill(0, 0, 2 * capacity);
  rows.set(displacementsOf(resonator));
  for (let mode = 0; mode < capacity; mode++)
    rows[Row.increment * capacity + mode] = (rows[Row.stiffness * capacity + mode] * rows[mode]) / 2;
  if (resonator instanceof NonlinearResonator) {
    const { cells, settings } = resonator.coupling;
    resonator.ports[0].moved = true;
    resonator.update(false);
    settings[CouplingSetting.wait] = 0;
    settings[CouplingSetting.squareWait] = 0;
    kernels.predict(id);
    cells[CouplingCell.joules] = cells[CouplingCell.trueJoules];
    resonator.update(false);
  }
  return { engine, resonator };
}
