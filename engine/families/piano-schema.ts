export const PIANO_SCHEMAS = [] as const;
