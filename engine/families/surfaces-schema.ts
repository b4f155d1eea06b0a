export const SURFACE_SCHEMAS = [] as const;
