// TypeDoc needs the compiler API that TypeScript 7 no longer has, and npm installs only one version of a peer
// dependency. So package.json lets TypeDoc accept our version, and this hook hands it TypeScript 6 in its place.
// @typescript/typescript6 is pinned to 6.0.1, whose compiler npm nests. Later versions, like an alias of our own, put a
// second `tsc` at the top of node_modules, and that one can take over `npx tsc`.
import { register } from "node:module";
import { isMainThread } from "node:worker_threads";

// Node loads this file again on the thread that runs its hooks.
if (isMainThread) register(import.meta.url);

export function resolve(specifier, context, next) {
  return next(specifier === "typescript" ? "@typescript/typescript6" : specifier, context);
}
