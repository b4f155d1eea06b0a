import type { Family } from './part-type.js';

export const GRID_FAMILY: Family<never> = {};
