import { defineConfig } from 'vitest/config';

const PATIENCE = { testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    // The tests that play in real time mostly wait, so more workers than cores pay.
    maxWorkers: 3,
    projects: [
      { test: { name: 'usual', include: ['test/**/*.test.ts'], exclude: ['test/release'], ...PATIENCE } },
      // These compile or install the whole product again, which takes minutes.
      { test: { name: 'release', include: ['test/release/**/*.test.ts'], ...PATIENCE } },
    ],
  },
});
