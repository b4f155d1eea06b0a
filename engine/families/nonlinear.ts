export const NONLINEAR_FAMILY = {};
