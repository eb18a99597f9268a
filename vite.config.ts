import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { aliases, viteEmbed } from "./scripts/embed.mjs";

const inProject = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Browsers render in software, on every core, so more files at once would only time out. They run after the rest. */
const WITH_BROWSER = { maxWorkers: 2, sequence: { groupOrder: 1 } };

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
        test: {
          name: "node",
          include: ["test/**/*.test.ts"],
          exclude: ["test/{browser,package}/**"],
          maxWorkers: "100%",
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
