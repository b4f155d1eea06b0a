export const BOARD_SCHEMAS = [] as const;
