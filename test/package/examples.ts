import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../support/paths.js";

export const PAGES = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const FIRST_GAME = "docs/first-game.md";
export const FIRST_RELEASE = "test/fixtures/examples-0.1.0.md";

/** The fenced blocks of a page. `fence` is what follows the opening backticks. */
export function blocksOf(page: string) {
  const text = readFileSync(join(root, page), "utf8");
  return [...text.matchAll(/^ *```(.*)\n([\s\S]*?)^ *```$/gm)].map(({ 1: fence, 2: code, index }) => ({
    page,
    line: text.slice(0, index).split("\n").length,
    fence: fence.trim(),
    code,
  }));
}

/** Every fenced block of the docs, today's and the first release's. */
export const BLOCKS = [...PAGES, FIRST_RELEASE].flatMap(blocksOf);

/** The first block of a page that holds `text`, so that tests run what the docs say and not a copy of it. */
export function example(page: string, text: string): string {
  const block = BLOCKS.find((candidate) => candidate.page === page && candidate.code.includes(text));
  if (!block) throw new Error(`${page} has no example with ${text}.`);
  return block.code;
}

export const FIRST_EXAMPLE = example("README.md", "Terrain.CreateAsync");
export const HTML = example("docs/guide.md", "<canvas");
