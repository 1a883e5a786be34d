import { defineConfig } from 'vite';

export default defineConfig({
  base: '/console/',
  logLevel: 'error',
  resolve: { tsconfigPaths: true },
  // The content security policy allows no data URLs.
  build: { outDir: '../../dist/console', emptyOutDir: true, assetsInlineLimit: 0 },
});
