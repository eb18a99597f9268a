import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { root } from "../support/browser.js";

export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** `name@version`, as the checkout has it. */
export function pinned(name: string): string {
  return `${name}@${JSON.parse(readFileSync(join(root, "node_modules", name, "package.json"), "utf8")).version}`;
}

/** A user's shell has none of what npm and Vitest set for this run, such as the checkout's path and its tools. */
export const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_config_local_prefix|npm_package|VITEST|NODE_ENV$|NODE_PATH$)/.test(name),
  ),
);

/** Resolves to what the command printed, and rejects with it if the command fails or never ends. */
export async function run(folder: string, command: string, ...rest: string[]): Promise<string> {
  const options = { cwd: folder, env: userEnvironment, timeout: 170_000, maxBuffer: 1e8 };
  const { stdout } = await promisify(execFile)(command, rest, options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** An empty npm project outside the checkout. */
export class Project {
  readonly folder = mkdtempSync(join(tmpdir(), "terrane-"));

  constructor() {
    this.write("package.json", JSON.stringify({ name: "game", private: true, type: "module" }));
  }

  path(file: string): string {
    return join(this.folder, file);
  }

  write(file: string, contents: string | Uint8Array): void {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), contents);
  }

  run(command: string, ...rest: string[]): Promise<string> {
    return run(this.folder, command, ...rest);
  }

  async install(...packages: string[]): Promise<void> {
    await this.run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...packages);
  }

  /** Type-checks files strictly, the package's own declarations included unless `options` says otherwise. */
  compile(files: string[], options: object): Promise<string> {
    const compilerOptions = { strict: true, target: "es2022", noEmit: true, types: [], ...options };
    this.write("tsconfig.check.json", JSON.stringify({ compilerOptions, files }));
    return this.run(process.execPath, join(root, "node_modules/typescript/bin/tsc"), "-p", "tsconfig.check.json");
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
