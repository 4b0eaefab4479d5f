import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.{ts,tsx}', 'scripts/**/*.test.ts'],
    // Tests spend much of their time waiting on processes, so even two cores fit two.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Many tests start real processes, which a busy machine slows down.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
  },
});
