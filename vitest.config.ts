import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const ALL = ['src/**/*.test.{ts,tsx}', 'scripts/**/*.test.ts'];
/** The store's tests and the contract's. `TEST_ALL_ON_POSTGRES=1` takes every test there. */
const ON_BOTH = [
  'src/backend/store/{store,worker,leases}.test.ts',
  'src/backend/api/http/{contract,credentials,events/sockets}.test.ts',
  'src/backend/{decisions/queue,factory/gates/gates,agent/chats/chats,learning/recording}.test.ts',
];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'sqlite', include: ALL } },
      {
        extends: true,
        test: {
          name: 'postgres',
          include: process.env.TEST_ALL_ON_POSTGRES ? ALL : ON_BOTH,
          env: { TEST_DATABASE: 'postgres' },
        },
      },
    ],
    globalSetup: 'e2e/support/postgres.ts',
    // Tests spend much of their time waiting on processes, so even two cores fit three.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // Many tests start real processes, which a busy machine slows down.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
  },
});
