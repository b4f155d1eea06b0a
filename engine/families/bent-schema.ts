export const BENT_SCHEMAS = [] as const;
