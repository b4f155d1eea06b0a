// The kernels of coupled modes: each native one against the TypeScript one, and that against the formula.
import { describe, expect, test } from 'vitest';
import type { Kernels } from '../../engine/kernels/kernels.js';
import { Cell, Row, Setting } from '../../engine/kernels/layout.js';
import {
  COUPLED_MODULUS,
  CouplingCell,
  CouplingRow,
  CouplingSetting,
  MAX_PAIRED_MODES,
  MAX_POINTS,
  MAX_SQUARES,
  pairCount,
  pairIndex,
} from '../../engine/kernels/nonlinear/layout.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { Random } from '../../engine/random.js';
import { nativeKernelBackends } from '../../host-bridge/native-kernels.js';

/** Modes, paired modes, squares, points, ports, stride. */
const SIZES = [
  [1, 1, 1, 0, 0, 1],
  [7, 7, 2, 0, 1, 2],
  [40, 17, 3, 5, 2, 3],
  [101, 48, 11, 9, 32, 2],
  [130, 128, 1, 1, 1, 8],
  [33, 1, 0, 3, 1, 1],
];

function coupledBank(kernels: Kernels, [modes, paired, squareCount, pointCount, ports, stride]: number[]) {
  const random = new Random(modes);
  const draw = () => {
    random.draw();
    return Math.fround(random.value);
  };
  const bank = kernels.addBank(modes);
  const potential = kernels.addPotential(paired, squareCount, modes, pointCount);
  const coupling = kernels.couple(bank.id, potential.id);
  const set = (row: number, value: () => number) =>
    bank.rows.set(Array.from({ length: modes }, value), row * bank.capacity);
  set(Row.displacement, draw);
  set(Row.increment, () => draw() / 8);
  set(Row.angle, () => 0.3 + draw() / 4);
  set(Row.decay, () => 1e-3);
  set(Row.inverseMass, () => 1);
  set(Row.pickup, draw);
  for (let port = 0; port < ports; port++) set(Row.port + port, draw);
  bank.settings.set([modes, ports, 0, 1]);
  bank.cells[Cell.pitchRatio] = 1;
  bank.cells[Cell.stretchModulus] = COUPLED_MODULUS;
  kernels.retune(bank.id);

  const weights = Array.from({ length: modes }, () => (2 + draw()) / 4 / Math.sqrt(modes));
  for (const row of [CouplingRow.squareWeight, CouplingRow.pointWeight])
    coupling.rows.set(weights, row * bank.capacity);
  coupling.cells[CouplingCell.strength] = 0.05;
  coupling.cells[CouplingCell.shift] = 1;
  coupling.cells[CouplingCell.saturation] = 3;
  coupling.settings[CouplingSetting.stride] = stride;
  coupling.settings[CouplingSetting.squareStride] = stride;
  const pairs = pairCount(potential.pairedModes);
  const squares = Array.from({ length: squareCount }, (_, square) => {
    const start = square * (pairs + potential.pairedModes);
    const slopes = Array.from({ length: paired }, draw);
    const terms = slopes.flatMap((_, second) =>
      slopes.slice(0, second + 1).map((_, first) => [first, second, draw()]),
    );
    potential.squares.set(slopes, start + pairs);
    for (const [first, second, factor] of terms)
      potential.squares[start + pairIndex(potential.pairedModes, first, second)] = factor;
    return { slopes, terms };
  });
  const points = Array.from({ length: pointCount }, () => Array.from({ length: modes }, draw));
  for (const [point, shape] of points.entries()) potential.points.set(shape, point * potential.pointModes);

  const joulesAt = (displacements: number[]) => {
    const x = displacements.map((value, mode) => value * weights[mode]);
    const dot = (row: number[]) => row.reduce((sum, value, mode) => sum + value * x[mode], 0);
    const whole = squares.map(({ slopes, terms }) => {
      const strain = terms.reduce(
        (sum, [first, second, factor]) => sum + factor * x[first] * x[second],
        dot(slopes),
      );
      return strain ** 2 - dot(slopes) ** 2;
    });
    return (
      (0.05 *
        [...whole, ...points.map((shape) => dot(shape) ** 4 / (1 + 3 * dot(shape) ** 2))].reduce(
          (a, b) => a + b,
        )) /
      2
    );
  };
  return { bank, coupling, joulesAt };
}

test.each(SIZES.slice(0, 4))(
  'the kernel has the potential of the formula, and its gradient: %i modes',
  (...size) => {
    const kernels = typeScriptKernels.create();
    const { bank, coupling, joulesAt } = coupledBank(kernels, size);
    kernels.predict(bank.id);
    const start = Array.from(bank.rows.subarray(0, size[0]));
    expect(coupling.cells[CouplingCell.trueJoules] / joulesAt(start)).toBeCloseTo(1, 10);
    for (const mode of start.keys()) {
      const root = (nudge: number) =>
        Math.sqrt(2 * joulesAt(start.map((q, at) => q + (at === mode ? nudge : 0))) + 1);
      const gradient = coupling.rows[CouplingRow.gradient * bank.capacity + mode] / size[5];
      expect(gradient).toBeCloseTo((root(1e-5) - root(-1e-5)) / 2e-5, 8);
    }
  },
);

function readings(kernels: Kernels, size: number[]): Record<string, ArrayLike<number>> {
  const { bank, coupling } = coupledBank(kernels, size);
  const { cells, rows, capacity, settings } = bank;
  const [ports, stride] = size.slice(4);
  coupling.settings[CouplingSetting.squareStride] *= 1 + (size[0] % 3);
  kernels.stepList[0] = bank.id;
  kernels.predict(bank.id);
  for (let frame = 0; frame < 3 * stride; frame++) {
    for (let port = 0; port < ports; port++) cells[Cell.force + port] = Math.sin(frame + port) / 100;
    cells[Cell.tension] = cells[Cell.freeStretch] / (1 / COUPLED_MODULUS + cells[Cell.stretchCompliance]);
    kernels.step(1, frame);
  }
  const predicted = {
    stepped: bank.output.slice(0, 3 * stride),
    freeStretch: [cells[Cell.freeStretch]],
    stretchCompliance: [cells[Cell.stretchCompliance]],
    ...Object.fromEntries(
      (['freeTravel', 'displacement', 'crossCompliance', 'compliance'] as const).map((name) => [
        name,
        cells.slice(Cell[name], Cell[name] + ports),
      ]),
    ),
  };
  settings[Setting.driven] = Math.min(ports, 1);
  bank.input.fill(0.01);
  kernels.ring(bank.id, 37);
  return {
    ...predicted,
    rung: bank.output.slice(0, 37),
    state: rows.slice(0, 2 * capacity),
    joules: (['joules', 'trueJoules', 'drift', 'peakJoules'] as const).map(
      (name) => coupling.cells[CouplingCell[name]],
    ),
    counts: [coupling.cells[CouplingCell.kicks], ...coupling.settings],
  };
}

describe.each(nativeKernelBackends())('$name', (backend) => {
  test.each(SIZES)('steps and rings %i coupled modes as TypeScript does', (...size) => {
    const [wanted, found] = [typeScriptKernels, backend].map((each) => readings(each.create(), size));
    for (const [name, values] of Object.entries(wanted)) {
      const list = Array.from(values);
      const gap = Math.max(0, ...list.map((value, at) => Math.abs(value - found[name][at])));
      expect(gap, name).toBeLessThanOrEqual(1e-4 * Math.max(0, ...list.map(Math.abs)));
    }
  });

  test('refuses sizes that would run outside its memory', () => {
    const kernels = backend.create();
    expect(() => kernels.addPotential(MAX_PAIRED_MODES + 1, 1, 1, 1)).toThrow(/paired mode count/);
    expect(() => kernels.addPotential(1, MAX_SQUARES + 1, 1, 1)).toThrow(/square count/);
    expect(() => kernels.addPotential(1, 1, -1, 1)).toThrow(/mode count/);
    expect(() => kernels.addPotential(1, 1, 1, MAX_POINTS + 1)).toThrow(/point count/);
    const { id } = kernels.addBank(16);
    expect(() => kernels.couple(id, 0)).toThrow(/potential 0/);
    expect(() => kernels.couple(id, kernels.addPotential(17, 1, 1, 1).id)).toThrow(/coupled mode count/);
    expect(() => kernels.couple(id, kernels.addPotential(1, 1, 17, 1).id)).toThrow(/coupled mode count/);
    expect(() => kernels.couple(kernels.addGrid(64, 1).id, 0)).toThrow(/grid/);
  });
});
