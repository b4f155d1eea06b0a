export const BENT_FAMILY = {};
