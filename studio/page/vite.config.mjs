import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'error',
  // The server's content security policy allows no fonts or scripts as data: addresses.
  build: {
    outDir: '../../dist/studio/page',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
  },
  worker: { format: 'es' },
});
