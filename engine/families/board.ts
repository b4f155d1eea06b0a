import type { Family } from './part-type.js';

export const BOARD_FAMILY: Family<never> = {};
