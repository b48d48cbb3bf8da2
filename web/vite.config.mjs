import { join } from 'node:path';
import { defineConfig } from 'vite';

const here = (path) => join(import.meta.dirname, path);

export default defineConfig({
  root: here('.'),
  // Relative, so that the pages also work under a proxy's path.
  base: './',
  logLevel: 'warn',
  worker: { format: 'es' },
  build: {
    outDir: here('../dist/web'),
    emptyOutDir: true,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    license: { fileName: 'licenses.md' },
    // The explorer's editor is large, and the dashboard does not load it.
    chunkSizeWarningLimit: 5000,
    rolldownOptions: {
      input: [here('index.html'), here('explorer.html')],
      checks: { pluginTimings: false, moduleLevelDirective: false },
    },
  },
});
