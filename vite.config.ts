import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { aliases, viteEmbed } from "./scripts/embed.mjs";

const inProject = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Browsers render in software on every core, so these files run one at a time, after the rest. */
const BROWSER_TESTS = ["test/browser/**/*.test.ts", "test/package/**/*.test.ts"];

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
    rolldownOptions: { input: [inProject("sample-game/index.html"), inProject("sample-game/designer.html")] },
  },
  test: {
    testTimeout: 180_000,
    hookTimeout: 180_000,
    projects: [
      {
        extends: true,
        test: { name: "node", include: ["test/**/*.test.ts"], exclude: BROWSER_TESTS, maxWorkers: "100%" },
      },
      {
        extends: true,
        test: { name: "browser", include: BROWSER_TESTS, fileParallelism: false, sequence: { groupOrder: 1 } },
      },
    ],
  },
});
