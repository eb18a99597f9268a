// Compiles one AssemblyScript module: node scripts/compile-kernel.mjs ENTRY BINARY [--debug]
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { hoistInvariants } from "./hoist-invariants.mjs";

const FLAGS = "-O3 --enable simd --runtime stub --noAssert --use abort= --disableWarning 112".split(" ");
const [entry, binary, ...flags] = process.argv.slice(2);

let text = "";
const { error } = await asc.main([entry, "--textFile", "module.wast", ...FLAGS, ...flags], {
  stderr: process.stderr,
  writeFile: (_, contents) => void (text = contents),
});
if (error) throw error;
const module = binaryen.parseText(hoistInvariants(text));
binaryen.setDebugInfo(flags.includes("--debug"));
writeFileSync(binary, module.emitBinary());
