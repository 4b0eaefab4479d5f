import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'e2e',
  // Each test starts a backend of its own, which a busy machine slows down.
  timeout: 90_000,
  expect: { timeout: 20_000 },
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: { actionTimeout: 20_000, screenshot: 'only-on-failure' },
  projects: [
    // Their windows share one display, and its focus, so they run in a line beside the others.
    { name: 'desktop', testDir: 'e2e/desktop', testMatch: '*.spec.ts', workers: 1 },
    { name: 'browser', testMatch: '*.spec.ts', testIgnore: 'desktop/**' },
  ],
});
