// Builds the sample's own page, with the script that joins a room in place of the one that opens a saved game.
import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { aliases, viteEmbed } from "../scripts/embed.mjs";

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export default defineConfig({
  root: inProject("sample-game"),
  logLevel: "warn",
  plugins: [viteEmbed()],
  resolve: { alias: { ...aliases, "./main.ts": inProject("sample-together/page/main.ts") } },
  build: { outDir: inProject("sample-together/out/page"), emptyOutDir: true, chunkSizeWarningLimit: 4000 },
});
