// Builds and packs the checkout once for all the package tests. Two builds at once would fight over dist.
import type { TestProject } from "vitest/node";
import { root } from "../support/paths.js";
import { manifest, Project, run } from "./project.js";

declare module "vitest" {
  interface ProvidedContext {
    tarball: string;
  }
}

export default async function pack(tests: TestProject): Promise<() => void> {
  const store = new Project();
  await run(root, "npm", "pack", "--pack-destination", store.folder);
  tests.provide("tarball", store.path(`${manifest.name}-${manifest.version}.tgz`));
  return () => store.remove();
}
