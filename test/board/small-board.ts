/** A supported spruce rectangle with one bridge too slight to matter, so that its modes are Navier's. */
export const SMALL_BOARD = {
  outline: [
    [0, 0],
    [0.5, 0],
    [0.5, 0.3],
    [0, 0.3],
  ],
  thicknessMetres: 0.008,
  edge: 'supported',
  bridges: [
    {
      path: [
        [0.05, 0.1],
        [0.45, 0.1],
      ],
      keys: [40, 88],
      widthMetres: 0.001,
      heightMetres: 0.001,
      gigapascals: 0.01,
      kilogramsPerCubicMetre: 50,
    },
  ],
  ears: [
    [0, 0.15, 0.5],
    [0.5, 0.15, 0.5],
  ],
  modeCount: 8,
  elementMetres: 0.03,
};
