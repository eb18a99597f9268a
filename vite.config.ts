import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { aliases, IS_ONE_TEST_RUN, viteEmbed } from "./scripts/embed.mjs";

const inProject = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Browsers render in software, on every core, so more files at once would only time out. They run after the rest. */
const WITH_BROWSER = { maxWorkers: 2, sequence: { groupOrder: 1 } };

/** The slowest files start first, in this order, so that no core is left waiting for one of them at the end. */
const SLOWEST = [
  /frozen|install|browsers|net\/kills/,
  /browser\/(devices|look|sample|sample-visits|scenes)\.test|docs|together|tables|physics|routes|cli|net\//,
  /browser\/(ground|art|caves)|plugin\/|detail\/|deposits|determinism|coarse\/|geology\/|ecology\//,
  /./,
];

class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => SLOWEST.findIndex((names) => names.test(moduleId));
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  root: inProject(process.env.VITEST ? "." : "sample-game"),
  base: "./",
  plugins: [viteEmbed()],
  resolve: { alias: aliases },
  // Havok finds its WebAssembly beside its own file, which pre-bundling would move.
  optimizeDeps: { exclude: ["@babylonjs/havok"] },
  build: {
    outDir: inProject("out/sample-game"),
    emptyOutDir: true,
    chunkSizeWarningLimit: 4000,
    rolldownOptions: { input: ["index", "designer", "benchmark"].map((page) => inProject(`sample-game/${page}.html`)) },
  },
  test: {
    testTimeout: 180_000,
    hookTimeout: 180_000,
    sequence: { sequencer: SlowestFirst },
    projects: [
      {
        extends: true,
        test: {
          name: "node",
          include: ["test/**/*.test.ts"],
          exclude: ["test/{browser,package}/**"],
          maxWorkers: "100%",
          // Files in one process share optimised code and worlds. Watching needs fresh modules.
          isolate: !IS_ONE_TEST_RUN,
        },
      },
      { extends: true, test: { name: "browser", include: ["test/browser/*.test.ts"], ...WITH_BROWSER } },
      {
        extends: true,
        test: {
          name: "package",
          include: ["test/package/*.test.ts"],
          globalSetup: "test/package/pack.ts",
          ...WITH_BROWSER,
        },
      },
    ],
  },
});
