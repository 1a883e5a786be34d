import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { defineConfig } from '@playwright/test';

const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
  process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
);
const executablePath = process.env.PLUMBLINE_CHROMIUM || onPath.find((path) => existsSync(path));
if (!executablePath) throw new Error('There is no Chromium on PATH. Install it, or name it in PLUMBLINE_CHROMIUM.');

export default defineConfig({
  globalSetup: './start-demo.ts',
  outputDir: '../../../test-results',
  reporter: 'list',
  workers: 1,
  timeout: 240_000,
  expect: { timeout: 30_000 },
  use: { actionTimeout: 30_000, launchOptions: { executablePath, args: ['--disable-gpu', '--disable-quic'] } },
});
