import type { Family } from './part-type.js';

export const PIANO_FAMILY: Family<never> = {};
