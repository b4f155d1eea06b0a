// One sample at a time, for banks with ports or tension modulation.
import type { Bank } from './kernels.js';
import { Cell, MAX_PORTS, Row, Setting } from './layout.js';

/** What the next sample would bring with no force, and how it answers the tension. */
export function predictMotion({ rows, cells, settings, capacity }: Bank, portCount: number): void {
  const modeCount = settings[Setting.modeCount];
  const increments = Row.increment * capacity;
  const stiffnesses = Row.stiffness * capacity;
  const losses = Row.loss * capacity;
  const gains = Row.gain * capacity;
  const stretches = Row.stretch * capacity;

  let freeStretch = 0;
  let stretchCompliance = 0;
  if (cells[Cell.stretchModulus] > 0) {
    for (let mode = 0; mode < modeCount; mode++) {
      const displacement = rows[mode];
      const change = rows[losses + mode] * rows[increments + mode] + rows[stiffnesses + mode] * displacement;
      const pull = rows[stretches + mode] * displacement;
      freeStretch += pull * (2 * displacement - change);
      stretchCompliance += rows[gains + mode] * pull * pull;
    }
  }
  cells[Cell.freeStretch] = freeStretch;
  cells[Cell.stretchCompliance] = stretchCompliance;

  for (let port = 0; port < portCount; port++) {
    if ((cells[Cell.idlePorts] >> port) & 1) continue;
    const shapes = (Row.port + port) * capacity;
    let freeTravel = 0;
    let portDisplacement = 0;
    let crossCompliance = 0;
    for (let mode = 0; mode < modeCount; mode++) {
      const displacement = rows[mode];
      const increment = rows[increments + mode];
      const shape = rows[shapes + mode];
      const change = rows[losses + mode] * increment + rows[stiffnesses + mode] * displacement;
      freeTravel += shape * (2 * increment - change);
      portDisplacement += shape * displacement;
      crossCompliance += shape * rows[gains + mode] * rows[stretches + mode] * displacement;
    }
    cells[Cell.freeTravel + port] = freeTravel;
    cells[Cell.displacement + port] = portDisplacement;
    cells[Cell.crossCompliance + port] = cells[Cell.stretchModulus] > 0 ? crossCompliance : 0;
  }
}

/** How far each port gives way to a force at each other port. */
export function predictCompliance({ rows, cells, settings, capacity }: Bank): void {
  const portCount = settings[Setting.portCount];
  for (let first = 0; first < portCount; first++) {
    for (let second = 0; second < portCount; second++) {
      let compliance = 0;
      for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
        compliance +=
          rows[Row.gain * capacity + mode] *
          rows[(Row.port + first) * capacity + mode] *
          rows[(Row.port + second) * capacity + mode];
      }
      cells[Cell.compliance + first * MAX_PORTS + second] = compliance;
    }
  }
}

/** Applies the port forces and the tension for one sample. */
export function advance(bank: Bank, portCount: number, frame: number): void {
  const { rows, cells, settings, capacity } = bank;
  const modeCount = settings[Setting.modeCount];
  const tension = cells[Cell.stretchModulus] > 0 ? cells[Cell.tension] : 0;
  const increments = Row.increment * capacity;
  const heard = settings[Setting.readsIncrement] ? increments : 0;
  const idle = cells[Cell.idlePorts] | 0;
  let output = 0;
  for (let mode = 0; mode < modeCount; mode++) {
    const displacement = rows[mode];
    let force = -tension * rows[Row.stretch * capacity + mode] * displacement;
    for (let port = 0; port < portCount; port++) {
      if (!((idle >> port) & 1))
        force += cells[Cell.force + port] * rows[(Row.port + port) * capacity + mode];
    }
    let increment = rows[increments + mode];
    increment +=
      rows[Row.gain * capacity + mode] * force -
      rows[Row.loss * capacity + mode] * increment -
      rows[Row.stiffness * capacity + mode] * displacement;
    rows[increments + mode] = increment;
    rows[mode] = displacement + increment;
    output += rows[Row.pickup * capacity + mode] * rows[heard + mode];
  }
  bank.output[frame] = output;
}
