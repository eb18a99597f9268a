import { defineConfig } from "vitest/config";
import { aliases, viteEmbed } from "./scripts/embed.mjs";

export default defineConfig({
  plugins: [viteEmbed()],
  resolve: { alias: aliases },
  test: { include: ["test/**/*.test.ts"], testTimeout: 180_000, hookTimeout: 180_000 },
});
