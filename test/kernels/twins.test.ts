// Every native loop, in every instruction set that this processor has, against its TypeScript version.
import { describe, expect, test } from 'vitest';
import {
  GridCell,
  GridSetting,
  MAX_INTERVALS,
  MAX_LINES,
  SHAPE_LENGTH,
} from '../../engine/kernels/grid/layout.js';
import { type Bank, MAX_BANKS } from '../../engine/kernels/kernels.js';
import { Cell, MAX_FRAMES, MAX_PORTS, Row, Setting } from '../../engine/kernels/layout.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { nativeKernelBackends } from '../../host-bridge/native-kernels.js';
import { draws, type GridForm, gridBank, modalBank, stepWithForces } from './banks.js';
import { expectTwins, type Readings, SINGLE } from './twins.js';

const PORT_COUNTS = [0, 1, 2, 3, 4, 5, 32];
const MODE_COUNTS = [1, 7, 17, 33, 63, 101];
const GRID_FORMS: GridForm[] = ['linear', 'mean', 'pointwise', 'surface'];
/** Intervals before and after: the least, whole, fractional, growing and shrinking. */
const GLIDES = [
  [3, 3],
  [16, 16],
  [23.4, 23.4],
  [7.3, 17.9],
  [17.9, 7.3],
  [4.6, 3],
];
/** Grids are in double precision. */
const DOUBLE = 1e-8;

const row = ({ rows, capacity }: Bank, index: number, length = capacity) =>
  rows.slice(index * capacity, index * capacity + length);
const state = (bank: Bank): Readings => ({ displacement: row(bank, 0), increment: row(bank, 1) });

function predictions({ cells, settings }: Bank): Readings {
  const ports = (first: number) => cells.slice(first, first + settings[Setting.portCount]);
  return {
    freeStretch: [cells[Cell.freeStretch]],
    stretchCompliance: [cells[Cell.stretchCompliance]],
    freeTravel: ports(Cell.freeTravel),
    portDisplacement: ports(Cell.displacement),
    crossCompliance: ports(Cell.crossCompliance),
    compliance: cells.slice(Cell.compliance, Cell.compliance + MAX_PORTS * MAX_PORTS),
  };
}

const backends = nativeKernelBackends();

test('the addon is built', () => expect(backends.length).toBeGreaterThan(0));

describe.each(backends)('$name', (backend) => {
  test('lays memory out alike', () => {
    expectTwins(backend, 'sizes', 0, (kernels) => {
      const grids = [kernels.addGrid(0, 0), kernels.addGrid(16, 2), kernels.addGrid(15, 9)];
      const banks = [kernels.addBank(0), kernels.addBank(17), ...grids];
      return {
        steps: [kernels.stepList.length],
        banks: banks.flatMap(({ id, capacity, rows, cells, settings, input, output }) => [
          id,
          capacity,
          ...[rows, cells, settings, input, output].map(({ length }) => length),
        ]),
        grids: grids.flatMap(({ stride, maxColumns, maxLines }) => [stride, maxColumns, maxLines]),
      };
    });
  });

  test.each(MODE_COUNTS)('retunes %i modes, each to its own precision', (modes) => {
    const [wanted, found] = [typeScriptKernels, backend].map((each) =>
      modalBank(each.create(), modes, 0, false),
    );
    for (const index of [Row.stiffness, Row.loss, Row.gain]) {
      const errors = row(wanted, index, modes).map((value, mode) =>
        Math.abs(row(found, index)[mode] / value - 1),
      );
      expect(Math.max(...errors), `row ${index}`).toBeLessThan(index === Row.gain ? SINGLE : 2e-5);
    }
  });

  test.each(PORT_COUNTS)('predicts and steps modes with %i ports', (ports) => {
    for (const modes of MODE_COUNTS) {
      for (const stretched of [false, true]) {
        expectTwins(backend, `${modes} modes, stretched ${stretched}`, SINGLE, (kernels) => {
          const bank = modalBank(kernels, modes, ports, stretched);
          bank.settings[Setting.readsIncrement] = modes % 3 ? 0 : 1;
          kernels.predict(bank.id);
          const first = predictions(bank);
          stepWithForces(kernels, [bank], 12);
          // Taken together, since one alone may be passing through zero.
          const both = Object.entries(predictions(bank)).map(([name, last]) => [
            name,
            [first[name], last].flatMap((each) => Array.from(each)),
          ]);
          return { ...state(bank), ...Object.fromEntries(both), output: bank.output };
        });
      }
    }
  });

  test.each(MODE_COUNTS)('rings %i modes in every form', (modes) => {
    for (let form = 0; form < 8; form++) {
      expectTwins(backend, `form ${form}`, SINGLE, (kernels) => {
        const bank = modalBank(kernels, modes, 1, form >= 4);
        bank.settings[Setting.driven] = form & 1;
        bank.settings[Setting.readsIncrement] = form & 2;
        for (const frames of [0, 1, 37]) kernels.ring(bank.id, frames);
        return { ...state(bank), output: bank.output };
      });
    }
  });

  test.each(GRID_FORMS)('predicts, steps and glides a %s grid', (form) => {
    for (const [from, to] of GLIDES) {
      for (const ports of [0, 1, 5, 32]) {
        expectTwins(backend, `${from} to ${to} intervals, ${ports} ports`, DOUBLE, (kernels) => {
          const bank = gridBank(kernels, form, from, to, ports);
          stepWithForces(kernels, [bank], 110);
          const shape = bank.cells.slice(GridCell.shape, GridCell.shape + SHAPE_LENGTH);
          return { ...state(bank), ...predictions(bank), shape, output: bank.output };
        });
      }
    }
  });

  test.each(GRID_FORMS)('rings a %s grid, free and driven', (form) => {
    for (const [from, to] of GLIDES) {
      for (const driven of [0, 1]) {
        expectTwins(backend, `${from} to ${to} intervals, driven ${driven}`, DOUBLE, (kernels) => {
          const bank = gridBank(kernels, form, from, to, 1);
          bank.settings[Setting.driven] = driven;
          for (const frames of [0, 1, MAX_FRAMES]) kernels.ring(bank.id, frames);
          return { ...state(bank), output: bank.output };
        });
      }
    }
  });

  test('steps modes and grids in one call', () => {
    expectTwins(backend, 'mixed', SINGLE, (kernels) => {
      const banks = [
        gridBank(kernels, 'pointwise', 9.5, 12, 2),
        modalBank(kernels, 20, 2, true),
        gridBank(kernels, 'surface', 6, 5.5, 1),
      ];
      kernels.retune(banks[0].id);
      stepWithForces(kernels, banks, 20);
      return Object.fromEntries(banks.map(({ id, output }) => [`output of ${id}`, output]));
    });
  });

  test('refuses bad arguments', () => {
    const kernels = backend.create();
    expect(() => kernels.predict(0)).toThrow(RangeError);
    const { id } = kernels.addBank(8);
    const outside = [
      () => kernels.addBank(-1),
      () => kernels.addBank(2 ** 20),
      () => kernels.addGrid(MAX_INTERVALS + 1, 1),
      () => kernels.addGrid(8, MAX_LINES + 1),
      () => kernels.addGrid(8, -1),
      () => kernels.retune(id + 1),
      () => kernels.predict(-1),
      () => kernels.ring(id, MAX_FRAMES + 1),
      () => kernels.step(MAX_BANKS + 1, 0),
      () => kernels.step(1, MAX_FRAMES),
      () => kernels.step(1, -1),
    ];
    for (const call of outside) expect(call).toThrow(RangeError);
    expect(() => kernels.ring('0' as never, 1)).toThrow(/number/);
    kernels.stepList[0] = id + 1;
    expect(() => kernels.step(1, 0)).toThrow(RangeError);
  });

  test('bounds wild counts of modes and ports', () => {
    const [wild, bounded] = [2 ** 31 - 1, 0].map((count) => {
      const kernels = backend.create();
      const bank = modalBank(kernels, 16, MAX_PORTS, true);
      if (count) bank.settings.set([count, count]);
      kernels.predict(bank.id);
      kernels.step(1, 0);
      return bank;
    });
    expect(wild.rows).toEqual(bounded.rows);
  });

  test('leaves other banks alone, whatever the cells and settings hold', () => {
    const kernels = backend.create();
    const draw = draws(3);
    const wild = [Number.NaN, Infinity, -Infinity, -1, 0, 0.5, 3, 8, 15.5, 16, 1e9, 2 ** 31 - 1, -(2 ** 31)];
    const pick = () => wild[Math.floor(((draw() + 1) / 2) * wild.length) % wild.length];
    const make = () => [kernels.addBank(5), kernels.addGrid(15, 1), kernels.addGrid(16, 7)];
    const [before, banks, after] = [make(), make(), make()];
    kernels.stepList.set(banks.map(({ id }) => id));
    for (let round = 0; round < 200; round++) {
      for (const { id, rows, cells, settings } of banks) {
        rows.fill(1);
        cells.set(cells.map(pick));
        settings.set(settings.map(pick));
        if (settings.length > GridSetting.glideFrames) settings[GridSetting.glideFrames] = round % 4;
        kernels.retune(id);
        kernels.predict(id);
        kernels.ring(id, 2);
      }
      kernels.step(banks.length, round);
    }
    for (const { rows, cells, settings, output } of [...before, ...after])
      expect([...rows, ...cells, ...settings, ...output].every((value) => value === 0)).toBe(true);
  });
});
