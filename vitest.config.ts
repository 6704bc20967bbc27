import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "node",
          include: ["test/**/*.test.ts"],
          exclude: ["test/browser/**", "test/package/**"],
          testTimeout: 120_000,
        },
      },
      {
        // Software rendering keeps every core busy, so these run one file at a time, after the rest.
        test: {
          name: "browser",
          include: ["test/browser/**/*.test.ts"],
          globalSetup: ["test/support/chromium.ts"],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          testTimeout: 240_000,
          hookTimeout: 240_000,
          expect: { poll: { timeout: 60_000, interval: 100 } },
        },
      },
      {
        test: {
          name: "package",
          include: ["test/package/*.test.ts"],
          // Each file packs the project, which rebuilds dist.
          fileParallelism: false,
          globalSetup: ["test/support/chromium.ts"],
          testTimeout: 240_000,
          hookTimeout: 900_000,
        },
      },
    ],
  },
});
