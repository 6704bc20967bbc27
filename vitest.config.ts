import { defineConfig, type TestProjectConfiguration } from "vitest/config";

const NOT_IN_NODE = ["test/browser/**", "test/package/**"];
/** Fuzzing, property hunts, real maps, memory caps and spawned commands. */
const SLOW = [
  "**/{*properties,revert,sync,untidy-files,whole-maps,leaks,limits,generate,sources}.test.ts",
  "test/{geometry/sight,sight/fog,scene/read-scenes}.test.ts",
  "test/cli/**",
];
/** These replace modules or globals, such as IndexedDB and the console, and so need a process each. */
const ISOLATED = [
  "test/{documents,pipeline,playground,storage}/*.test.ts",
  "test/warpgate/{messages,old-calls}.test.ts",
];

/** The other files share processes, which spares them most of their importing. */
function inNode(name: string, exclude: string[]): TestProjectConfiguration[] {
  const common = { maxWorkers: "100%", testTimeout: 120_000 };
  return [
    {
      test: {
        ...common,
        name,
        include: ["test/**/*.test.ts"],
        exclude: [...exclude, ...ISOLATED],
        isolate: false,
      },
    },
    { test: { ...common, name: `${name}-isolated`, include: ISOLATED, exclude } },
  ];
}

export default defineConfig({
  test: {
    projects: [
      ...inNode("node", NOT_IN_NODE),
      ...inNode("quick", [...NOT_IN_NODE, ...SLOW]),
      {
        // Software rendering keeps every core busy, so these run one file at a time, after the rest.
        test: {
          name: "browser",
          include: ["test/browser/**/*.test.ts"],
          globalSetup: ["test/support/chromium.ts", "test/support/built-pages.ts"],
          fileParallelism: false,
          // Each file has a browser of its own, so they can share Vite, Playwright and what has been built.
          isolate: false,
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
