export const GRID_SCHEMAS = [] as const;
