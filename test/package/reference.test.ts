import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { root } from "../support/paths.js";
import { run } from "./project.js";

const COMMITTED = join(root, "docs/reference");
const GENERATED = join(root, "out/reference");

const read = (folder: string, page: string): string => readFileSync(join(folder, page), "utf8");
const pagesIn = (folder: string): string[] => readdirSync(folder).sort();
const proseOf = (page: string): string => read(COMMITTED, page).replace(/^```.*\n[\s\S]*?^```$/gm, "");

/** The anchor that a git host gives to a heading, unless an earlier heading has taken it. */
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
const anchorsOf = (page: string): string[] =>
  [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) => anchorOf(heading));

let complaints: string;

beforeAll(async () => {
  rmSync(GENERATED, { recursive: true, force: true });
  complaints = await run(root, "npm", "run", "--silent", "docs", "--", "--preview").catch((error) => error.message);
});

test("everything public has TSDoc, and every type and link in it leads to a part of the reference", () => {
  expect(complaints).toBe("");
});

test("the committed reference is up to date", () => {
  const advice = "is out of date. Run `npm run docs`, and commit the result";
  expect(pagesIn(COMMITTED), `docs/reference ${advice}`).toEqual(pagesIn(GENERATED));
  for (const page of pagesIn(GENERATED))
    expect(read(COMMITTED, page), `docs/reference/${page} ${advice}`).toBe(read(GENERATED, page));
});

test("the formatter leaves the reference as it is", async () => {
  await expect(run(root, "npx", "biome", "format", "docs/reference")).resolves.toBeTypeOf("string");
});

test("every export has a section on the page of its entry point", () => {
  const isMissing = (line: string): boolean => {
    const [entryPoint, name] = line.split(/: (?:type )?/);
    const page = proseOf(`${entryPoint.replace("/", "-")}.md`).replaceAll("\\_", "_");
    return !new RegExp(`^### ${name}(\\(\\))?$`, "m").test(page);
  };
  expect(read(root, "test/package/exports.txt").trim().split("\n").filter(isMissing)).toEqual([]);
});

test.each(pagesIn(COMMITTED))("each link in %s leads to a page that exists, and to exactly one heading", (page) => {
  const links = [...proseOf(page).matchAll(/\]\(([^):\s]+)\)/g)].map(([, link]) => link);
  const isBroken = (link: string): boolean => {
    const [file, anchor] = link.split("#");
    const target = file || page;
    if (!existsSync(join(COMMITTED, target))) return true;
    return anchor !== undefined && anchorsOf(target).filter((each) => each === anchor).length !== 1;
  };
  expect(links.length).toBeGreaterThan(0);
  expect([...new Set(links)].filter(isBroken)).toEqual([]);
});
