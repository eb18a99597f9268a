import { existsSync } from "node:fs";
import { join } from "node:path";

/** Reference data that may lie beside the checkout. It is other people's, and never copied in. */
export const sharedFolder = join(process.cwd(), "../shared");
export const hasShared = existsSync(join(sharedFolder, "data"));
