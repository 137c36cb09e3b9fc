import { defineConfig } from 'vitest/config';

// Most tests start real programs, so the limit is there to catch a hang, and not to measure speed.
export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    chaiConfig: { truncateThreshold: 400 },
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
