// The native loops that coast, pull, mix and reflect, against their TypeScript versions.
import { describe, expect, test } from 'vitest';
import { MAX_COAST_FRAMES, TRACE_LENGTH } from '../../engine/kernels/coast.js';
import type { Bank, Kernels } from '../../engine/kernels/kernels.js';
import { Cell, MAX_FRAMES, Setting } from '../../engine/kernels/layout.js';
import { MAX_MIXES, MixCell } from '../../engine/kernels/mix.js';
import { LINES, MAX_PATH_FRAMES, PathCell } from '../../engine/kernels/paths.js';
import { PullCell } from '../../engine/kernels/pull.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { nativeKernelBackends } from '../../host-bridge/native-kernels.js';
import { draws, modalBank, stepWithForces } from './banks.js';
import { expectTwins, SINGLE } from './twins.js';

const RUNS = [1, 0, 17, 64, 5];
const state = ({ rows, capacity }: Bank) => rows.slice(0, 2 * capacity);

function smallRoom(kernels: Kernels) {
  const draw = draws(5);
  const paths = kernels.addPaths(LINES * (LINES + 4));
  for (let line = 0; line < LINES; line++) {
    paths.cursors[line] = paths.starts[line];
    paths.starts[line + 1] = paths.starts[line] + 2 * line + 5;
    paths.cells[PathCell.gains + line] = 0.7 + draw() / 10;
    paths.cells[PathCell.poles + line] = 0.1 + draw() / 10;
    paths.cells[PathCell.inputWeights + line] = draw();
    paths.cells[PathCell.outputWeights + line] = draw();
  }
  paths.cells.set([1, 0, 0.9, 2, 0.01], PathCell.openness);
  paths.input.set(paths.input.map(draw));
  return paths;
}

test('coasting is stepping with no force, and its traces are the ports’ displacements', () => {
  const kernels = typeScriptKernels.create();
  const [coasted, stepped] = [0, 1].map(() => modalBank(kernels, 20, 3, false));
  coasted.cells[Cell.idlePorts] = 0b010;
  kernels.stepList[0] = coasted.id;
  kernels.coast(1, 0, 30, 0);
  kernels.coast(1, 0, 9, 1);
  kernels.stepList[0] = stepped.id;
  for (let frame = 0; frame < 9; frame++) kernels.step(1, frame);
  expect(coasted.output[8]).toBeCloseTo(stepped.output[8], 12);
  expect(coasted.input[9]).toBeCloseTo(stepped.cells[Cell.displacement], 14);
  expect(coasted.input[TRACE_LENGTH + 9]).toBeCloseTo(stepped.cells[Cell.displacement + 2], 14);
});

describe.each(nativeKernelBackends())('$name', (backend) => {
  test.each([1, 17, 50, 101])('coasts %i modes, and goes back', (modes) => {
    for (const idle of [0b111, 0b101, 0b010, 0]) {
      expectTwins(backend, `idle ports ${idle}`, SINGLE, (kernels) => {
        const bank = modalBank(kernels, modes, 3, false);
        bank.settings[Setting.readsIncrement] = modes & 1;
        bank.cells[Cell.idlePorts] = idle;
        kernels.coast(1, 3, MAX_COAST_FRAMES, 0);
        kernels.coast(1, 3, 21, 1);
        kernels.coast(1, 24, 0, 0);
        kernels.coast(1, 24, 16, 0);
        return { state: state(bank), traces: bank.input, output: bank.output };
      });
    }
  });

  test.each([0b1, 0b10110, -2, 0x7ffffff0])('steps past the idle ports %i', (idle) => {
    expectTwins(backend, 'idle', SINGLE, (kernels) => {
      const bank = modalBank(kernels, 40, 32, true);
      bank.cells[Cell.idlePorts] = idle;
      stepWithForces(kernels, [bank], 12);
      const ports = (first: number) => bank.cells.slice(first, first + 32);
      return { travels: ports(Cell.freeTravel), crosses: ports(Cell.crossCompliance), output: bank.output };
    });
  });

  test.each([0, 0.013])('pulls, with a gain that falls by %f', (fall) => {
    expectTwins(backend, 'pull', SINGLE, (kernels) => {
      const [bank, source] = [modalBank(kernels, 8, 1, false), kernels.addBank(1)];
      bank.settings[Setting.driven] = 1;
      bank.cells.set([3, 2, 0.125, 0, 0.5, fall], PullCell.scale);
      source.output.set(source.output.map(draws(2)));
      for (const frames of RUNS) kernels.pull(bank.id, source.id, frames);
      return { cells: bank.cells.slice(PullCell.mean, PullCell.peak + 1), output: source.output };
    });
  });

  test('mixes along a ramp, and notes the peak', () => {
    expectTwins(backend, 'mix', SINGLE, (kernels) => {
      const [left, right, ...targets] = [0, 1, 2, 3].map(() => kernels.addBank(1));
      for (const { id, output } of [left, right]) output.set(output.map(draws(id)));
      const mixes = [left, right].map(({ id }) => kernels.addMix(id, right.id, targets[0].id, targets[1].id));
      for (const { id, cells } of mixes) cells.set([1 + id, -2, 0.01, 0.03], MixCell.gains);
      kernels.mixList.set([1, 0]);
      for (const frames of RUNS) kernels.mix(2, frames);
      const peaks = mixes.map(({ cells }) => cells[MixCell.peak]);
      return { peaks, cells: mixes[1].cells, right: targets[1].input, output: targets[0].input };
    });
  });

  test('reflects, round the ends of the lines', () => {
    expectTwins(backend, 'paths', 1e-12, (kernels) => {
      const { id, waves, cursors, cells, output } = smallRoom(kernels);
      for (const frames of [...RUNS, MAX_FRAMES]) kernels.reflect(id, frames);
      return { waves, cursors, cells, output };
    });
  });

  test('keeps wild starts and cursors within the waves', () => {
    const kernels = backend.create();
    const { id, starts, cursors, waves } = smallRoom(kernels);
    for (const wild of [2 ** 31 - 1, -(2 ** 31), 0]) {
      starts.fill(wild);
      cursors.fill(-wild - 1);
      kernels.reflect(id, MAX_FRAMES);
      expect(cursors.every((cursor) => cursor >= 0 && cursor < waves.length)).toBe(true);
    }
  });

  test('refuses bad arguments', () => {
    const kernels = backend.create();
    const [bank, grid] = [kernels.addBank(8).id, kernels.addGrid(8, 1).id];
    const { id } = kernels.addPaths(0);
    const outside = [
      () => kernels.coast(1, 0, MAX_COAST_FRAMES + 1, 0),
      () => kernels.coast(1, MAX_FRAMES - 3, 4, 0),
      () => kernels.pull(bank, grid + 1, 1),
      () => kernels.pull(bank, bank, MAX_FRAMES + 1),
      () => kernels.addMix(bank, bank, bank, -1),
      () => kernels.mix(1, 1),
      () => kernels.mix(MAX_MIXES + 1, 1),
      () => kernels.addPaths(MAX_PATH_FRAMES + 1),
      () => kernels.reflect(id + 1, 1),
      () => kernels.reflect(id, MAX_FRAMES + 1),
    ];
    for (const call of outside) expect(call).toThrow(RangeError);
    kernels.stepList[0] = grid;
    expect(() => kernels.coast(1, 0, 1, 0)).toThrow(TypeError);
    expect(() => kernels.pull(grid, bank, 1)).toThrow(TypeError);
  });
});
