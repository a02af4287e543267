import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { ASSETS, PAGES } from '../shared/platform/http/pages.ts';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  root: here('.'),
  logLevel: 'warn',
  build: {
    outDir: here('../dist/web'),
    emptyOutDir: true,
    assetsDir: ASSETS,
    // Whether the icon was inlined depended on who asked for it first, so two builds could differ.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: {
      input: Object.fromEntries(PAGES.map((page) => [page, here(`${page}/index.html`)])),
      // The libraries' "use client" is for servers that render React.
      onLog: (level, log, handle) => void (log.code === 'MODULE_LEVEL_DIRECTIVE' || handle(level, log)),
    },
  },
});
