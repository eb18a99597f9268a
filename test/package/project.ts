import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { root } from "../support/paths.js";

export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** `name@version`, as the checkout has it. */
export function pinned(name: string): string {
  return `${name}@${JSON.parse(readFileSync(join(root, "node_modules", name, "package.json"), "utf8")).version}`;
}

/** A user's shell has none of what npm and Vitest set for this run, such as the checkout's path and its tools. */
export const userEnvironment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_config_local_prefix|npm_package|VITEST|NODE_ENV$|NODE_PATH$)/.test(name),
    ),
  ),
  // Neither Bun nor Deno may call home.
  DO_NOT_TRACK: "1",
  DENO_NO_UPDATE_CHECK: "1",
};

/** On Windows npm and npx are batch files, which only a shell starts. So Node runs their scripts, where npm says where they are. */
function withoutShell(command: string, rest: string[]): [string, string[]] {
  const npm = process.env.npm_execpath;
  if (!npm?.endsWith("npm-cli.js") || !["npm", "npx"].includes(command)) return [command, rest];
  return [process.execPath, [join(dirname(npm), `${command}-cli.js`), ...rest]];
}

/** Resolves to what the command printed, and rejects with it if the command fails or never ends. */
export async function run(folder: string, command: string, ...rest: string[]): Promise<string> {
  const options = { cwd: folder, env: userEnvironment, timeout: 170_000, maxBuffer: 1e8 };
  const { stdout } = await promisify(execFile)(...withoutShell(command, rest), options).catch((error) => {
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

/** Copies the working tree, so that changes not yet committed are tested too. Resolves to its files. */
export async function copyCheckout(project: Project): Promise<string[]> {
  const listed = await run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  const files = listed.split("\0").filter((file) => file && existsSync(join(root, file)));
  for (const file of files) cpSync(join(root, file), project.path(file));
  return files;
}
