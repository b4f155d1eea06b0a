// The linear systems of Ducceschi, Bilbao, Willemsen and Serafin (2021), as masses and restoring forces.

export interface LinearBody {
  kilograms: Float64Array;
  /** The stiffness matrix times the displacements. */
  restoringNewtons(metres: Float64Array): Float64Array;
}

interface IdealString {
  lengthMetres: number;
  kilogramsPerMetre: number;
  tensionNewtons: number;
}

export interface StringBody extends LinearBody {
  /** The weights that give the displacement at a place. */
  shapeAt(metres: number): Float64Array;
  /** The state with the shape of the first mode. */
  firstMode(peakMetres: number): Float64Array;
}

export function massOnSpring(kilograms: number, newtonsPerMetre: number): LinearBody {
  return {
    kilograms: Float64Array.of(kilograms),
    restoringNewtons: (metres) => metres.map((at) => newtonsPerMetre * at),
  };
}

/** The finest grid that eq. 35 allows, read by straight lines. */
export function stringOnGrid(string: IdealString, rateHertz: number): StringBody {
  const { lengthMetres, kilogramsPerMetre, tensionNewtons } = string;
  const intervals = Math.floor((lengthMetres * rateHertz) / Math.sqrt(tensionNewtons / kilogramsPerMetre));
  const interval = lengthMetres / intervals;
  const overNodes = (value: (node: number) => number): Float64Array =>
    Float64Array.from({ length: intervals - 1 }, (_, index) => value(index + 1));
  return {
    kilograms: overNodes(() => kilogramsPerMetre * interval),
    restoringNewtons: (metres) =>
      metres.map((at, index) => {
        const neighbours =
          (index > 0 ? metres[index - 1] : 0) + (index < intervals - 2 ? metres[index + 1] : 0);
        return (tensionNewtons * (2 * at - neighbours)) / interval;
      }),
    shapeAt: (metres) => overNodes((node) => Math.max(1 - Math.abs(metres / interval - node), 0)),
    firstMode: (peakMetres) => overNodes((node) => peakMetres * Math.sin((Math.PI * node) / intervals)),
  };
}

/** All the modes that eq. 49 allows. */
export function stringOfModes(string: IdealString, rateHertz: number): StringBody {
  const { lengthMetres, kilogramsPerMetre, tensionNewtons } = string;
  const count = (2 * lengthMetres * rateHertz) / (Math.PI * Math.sqrt(tensionNewtons / kilogramsPerMetre));
  const wavenumbers = Float64Array.from(
    { length: count },
    (_, mode) => ((mode + 1) * Math.PI) / lengthMetres,
  );
  return {
    kilograms: wavenumbers.map(() => (kilogramsPerMetre * lengthMetres) / 2),
    restoringNewtons: (metres) =>
      metres.map((at, mode) => ((tensionNewtons * lengthMetres) / 2) * wavenumbers[mode] ** 2 * at),
    shapeAt: (metres) => wavenumbers.map((wavenumber) => Math.sin(wavenumber * metres)),
    firstMode: (peakMetres) => wavenumbers.map((_, mode) => (mode === 0 ? peakMetres : 0)),
  };
}

/** The same body, with a free mass as its last coordinate. */
export function withFreeMass(body: LinearBody, kilograms: number): LinearBody {
  return {
    kilograms: Float64Array.of(...body.kilograms, kilograms),
    restoringNewtons(metres) {
      const newtons = new Float64Array(metres.length);
      newtons.set(body.restoringNewtons(metres.subarray(0, -1)));
      return newtons;
    },
  };
}
