export const SAMPLE_RATE_HERTZ = { least: 22_050, most: 192_000, usual: 48_000 } as const;
export const BLOCK_FRAMES = { least: 1, most: 65_536, usual: 128 } as const;
export const TAIL_SECONDS = { least: 0, most: 3600 } as const;
export const LONGEST_RING_OUT_SECONDS = 30;
/** For audio files, which are processed at the rate that they have. */
export const INPUT_RATE_HERTZ = { least: 5000, most: 768_000 } as const;
