import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The checkout. Tests and scripts run as bundles in other folders, so they cannot find it from their own place. */
export const root = process.cwd();

export const readFixture = (name: string): Buffer => readFileSync(join(root, "test/fixtures", name));
