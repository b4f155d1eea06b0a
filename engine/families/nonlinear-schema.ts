export const NONLINEAR_SCHEMAS = [] as const;
