// The tanpura string of Chatziioannou and van Walstijn (2015), §4.2, by their scheme and by the engine's.
import { NEPERS_PER_DECAY } from '../../engine/context.js';
import { ContactPotential } from './contact-potential.js';
import { type Beam, HamiltonianBeam } from './hamiltonian-beam.js';
import { ReleasedParts } from './released-parts.js';

const LENGTH_METRES = 0.628;
const PLUCK_METRES = 0.002;
const APEX_METRES = 0.005;
const BRIDGE_STEP_METRES = 0.0002;
const CURVATURE = 8;

const TANPURA: Beam = {
  lengthMetres: LENGTH_METRES,
  intervals: 202,
  kilogramsPerMetre: 5.58e-4,
  tensionNewtons: 31.47,
  rigidity: 8.35e-5,
  airLossPerSecond: 0.1,
  innerLossSeconds: 5e-8,
  ends: 'supported',
  barrier: {
    // The paper gives no extent. The string never comes near the ends of this one.
    atMetres: Array.from({ length: 50 }, (_, point) => (point + 1) * BRIDGE_STEP_METRES),
    spacingMetres: BRIDGE_STEP_METRES,
    height: (metres) => (-CURVATURE / 2) * (metres - APEX_METRES) ** 2,
  },
  potential: new ContactPotential(5e8, 1),
  startShape: (metres) => PLUCK_METRES * (1 - Math.abs((2 * metres) / LENGTH_METRES - 1)),
};

const TANPURA_HERTZ = Math.sqrt(TANPURA.tensionNewtons / TANPURA.kilogramsPerMetre) / (2 * LENGTH_METRES);

export interface NutForce {
  rateHertz: number;
  newtons: Float64Array;
}

const NEWTON_RATE_HERTZ = 176400;

/** The paper's grid and time step flatten the upper partials, and so hide two fifths of the stiffness. */
const INHARMONICITY_ON_GRID =
  ((Math.PI / LENGTH_METRES) ** 2 * TANPURA.rigidity) / TANPURA.tensionNewtons -
  (Math.PI / TANPURA.intervals) ** 2 / 12 -
  ((2 * Math.PI * TANPURA_HERTZ) / NEWTON_RATE_HERTZ) ** 2 / 6;

export function newtonTanpura(seconds: number, bridged: boolean): NutForce & { deepestMetres: number } {
  const rateHertz = NEWTON_RATE_HERTZ;
  const string = new HamiltonianBeam(
    { ...TANPURA, barrier: bridged ? TANPURA.barrier : undefined },
    rateHertz,
  );
  const newtons = Float64Array.from({ length: seconds * rateHertz }, () => {
    string.step();
    return string.nutNewtons();
  });
  return { rateHertz, newtons, deepestMetres: string.deepestMetres };
}

/** The engine reads a string's force at position 0, so the bridge is put at the other end. */
export function liveTanpura(seconds: number, rateHertz: number, points = 5): NutForce {
  const spacingMetres = 0.004 / points;
  const reachMetres = (spacingMetres * (points - 1)) / 2;
  const parts = new ReleasedParts(
    {
      string: {
        type: 'string',
        polarisations: 1,
        maxPartials: 200,
        maxHertz: 20000,
        lengthMetres: LENGTH_METRES,
        kilogramsPerMetre: TANPURA.kilogramsPerMetre,
        tensionNewtons: TANPURA.tensionNewtons,
        inharmonicity: INHARMONICITY_ON_GRID,
        decaySeconds: 120,
        trebleDecaySeconds: (2 * NEPERS_PER_DECAY) / (TANPURA.innerLossSeconds * (2 * Math.PI * 3000) ** 2),
      },
      bridge: {
        type: 'barrier',
        on: 'string',
        side: 'above',
        points,
        position: 1 - (APEX_METRES - reachMetres) / LENGTH_METRES,
        endPosition: 1 - (APEX_METRES + reachMetres) / LENGTH_METRES,
        apex: 0.5,
        gapMetres: 0,
        curvature: CURVATURE,
        contactNewtons: TANPURA.potential.stiffness * spacingMetres * points * 1e-3,
        lossSecondsPerMetre: 0,
      },
    },
    rateHertz,
  );
  const modes = parts.modes('string');
  for (let partial = 1; partial <= parts.modeCount('string'); partial += 2) {
    modes[partial - 1] = (8 * PLUCK_METRES * Math.sin((partial * Math.PI) / 2)) / (Math.PI * partial) ** 2;
  }
  const newtons = Float64Array.from({ length: seconds * rateHertz }, () => {
    parts.step();
    return parts.output('string');
  });
  return { rateHertz, newtons };
}

const WINDOW_PERIODS = 8;
const HIGHEST_HERTZ = 10000;
/** Above the partials of the pluck itself. */
const FORMANT_FROM_HERTZ = 1200;

/** The power within half a partial's spacing of each multiple of the pitch, in a window from `seconds` on. */
export function harmonicPowers({ rateHertz, newtons }: NutForce, seconds: number): number[] {
  const first = Math.round(seconds * rateHertz);
  const length = Math.round((WINDOW_PERIODS * rateHertz) / TANPURA_HERTZ);
  const windowed = newtons
    .slice(first, first + length)
    .map((value, at) => (value * Math.sin((Math.PI * at) / length) ** 2) / length);
  const powerAt = (bin: number): number => {
    const twiceCosine = 2 * Math.cos((2 * Math.PI * bin) / length);
    let older = 0;
    let old = 0;
    for (let at = 0; at < length; at++) {
      const next = windowed[at] + twiceCosine * old - older;
      older = old;
      old = next;
    }
    return old * old + older * older - twiceCosine * old * older;
  };
  return Array.from({ length: HIGHEST_HERTZ / TANPURA_HERTZ }, (_, index) => {
    let power = 0;
    for (let bin = 0; bin < WINDOW_PERIODS; bin++) power += powerAt((index + 0.5) * WINDOW_PERIODS + bin);
    return power;
  });
}

/** The power-weighted mean frequency of the upper partials. */
export function formantHertz(force: NutForce, seconds: number): number {
  let moment = 0;
  let total = 0;
  for (const [index, power] of harmonicPowers(force, seconds).entries()) {
    const hertz = (index + 1) * TANPURA_HERTZ;
    if (hertz < FORMANT_FROM_HERTZ) continue;
    moment += hertz * power;
    total += power;
  }
  return moment / total;
}

/** Partials 2 to 12, even against odd. */
export function evenShareDecibels(force: NutForce, seconds: number): number {
  const powers = harmonicPowers(force, seconds).slice(1, 12);
  const [even, odd] = [0, 1].map((parity) =>
    powers.reduce((sum, power, index) => (index % 2 === parity ? sum + power : sum), 0),
  );
  return 10 * Math.log10(even / odd);
}
