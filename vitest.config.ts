import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { defineConfig, type Plugin } from 'vitest/config';

const root = import.meta.dirname;

/**
 * Tests import the source, and run what was compiled from it. Vite reaches every imported name through
 * a getter, which makes numerical code several times slower than it is in the product.
 */
const compiled: Plugin = {
  name: 'compiled',
  enforce: 'pre',
  resolveId(source, importer) {
    if (!importer || !source.startsWith('.')) return undefined;
    const path = join(root, 'dist', relative(root, resolve(dirname(importer), source)));
    return existsSync(path) ? path : undefined;
  },
};

/** These compile the plugins or the whole product again, or recompute every paper, which takes minutes. */
const LONG = ['test/release/**/*.test.ts', 'test/plugin/*.test.ts', 'test/analysis/reproduce.test.ts'];

export default defineConfig({
  plugins: [compiled],
  test: {
    // The tests that play in real time mostly wait, so more workers than cores pay.
    maxWorkers: 3,
    testTimeout: 300_000,
    hookTimeout: 300_000,
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      { extends: true, test: { name: 'usual', include: ['test/**/*.test.ts'], exclude: LONG } },
      { extends: true, test: { name: 'release', include: LONG } },
    ],
  },
});
