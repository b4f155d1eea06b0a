import type { Family } from './part-type.js';

export const SURFACE_FAMILY: Family<never> = {};
