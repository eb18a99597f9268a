import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { build, type InlineConfig, preview } from "vite";
import { aliases, viteEmbed } from "../../scripts/embed.mjs";
import { root } from "./paths.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "chrome.exe"];

/** Where a program is on the PATH. */
export function findProgram(name: string): string | undefined {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

/** Installs Debian packages, which only root can. */
export function installPackages(names: string[]): void {
  if (process.getuid?.() !== 0) throw new Error(`Install these packages first: ${names.join(" ")}`);
  const options = { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } } as const;
  execFileSync("apt-get", ["update", "-qq"], options);
  execFileSync("apt-get", ["install", "-y", "-qq", ...names], options);
}

function findChromium(): string | undefined {
  if (process.env.CHROME_BIN) return process.env.CHROME_BIN;
  return [...NAMES.map(findProgram), chromium.executablePath()].find((path) => path && existsSync(path));
}

/** A Chromium from CHROME_BIN or PATH, installed first if there is none. It throws rather than let tests skip. */
export function ensureChromium(): string {
  const installers = [
    () => installPackages(["chromium"]),
    () =>
      execFileSync(process.execPath, [join(root, "node_modules/playwright-core/cli.js"), "install", "chromium"], {
        stdio: "inherit",
      }),
  ];
  const failures: string[] = [];
  for (const install of installers) {
    if (findChromium()) break;
    try {
      install();
    } catch (error) {
      failures.push(String(error));
    }
  }
  const path = findChromium();
  if (!path)
    throw new Error(`No Chromium was found, and none could be installed. Set CHROME_BIN.\n${failures.join("\n")}`);
  return path;
}

/** Both WebGL2 and WebGPU render in software, so results do not depend on the machine's GPU. */
export function launch({ webgpu = false } = {}): Promise<Browser> {
  const quiet = [
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    // No request leaves the machine. Intercepting each one would add seconds to every page.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
  ];
  const software = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
  const gpu = webgpu ? ["--enable-unsafe-webgpu", "--enable-features=Vulkan", "--use-vulkan=swiftshader"] : [];
  return chromium.launch({ executablePath: ensureChromium(), args: [...quiet, ...software, ...gpu] });
}

/**
 * Builds pages of the checkout with Vite and serves them, so that `${url}/test/browser/pages/x.html` runs against the
 * sources. Its dev server would send each page hundreds of modules, which takes seconds. An entry `a/b.ts` is at `/b.js`.
 * `packages` puts one package in the place of another.
 */
export async function serve(
  entries: string[],
  packages: Record<string, string> = {},
): Promise<{ url: string; close(): Promise<void> }> {
  const outDir = mkdtempSync(join(tmpdir(), "terrane-pages-"));
  const input = entries.map((entry) => join(root, entry));
  const config: InlineConfig = {
    root,
    configFile: false,
    logLevel: "error",
    plugins: [viteEmbed()],
    resolve: { alias: { ...aliases, ...packages } },
    build: {
      outDir,
      minify: false,
      reportCompressedSize: false,
      chunkSizeWarningLimit: 1e5,
      rolldownOptions: { input, preserveEntrySignatures: "exports-only", output: { entryFileNames: "[name].js" } },
    },
    preview: { host: "127.0.0.1", port: 0 },
  };
  await build(config);
  const server = await preview(config);
  return {
    url: (server.resolvedUrls?.local[0] ?? "").replace(/\/$/, ""),
    close: () => server.close().finally(() => rmSync(outDir, { recursive: true })),
  };
}

/** The software renderer's own remarks, which say nothing about the page. */
const DRIVER_NOISE = /GPU stall due to ReadPixels|Automatic fallback to software WebGL/;

/** What a page is told of its device. */
export interface Device {
  userAgent?: string;
  /** Runs in the page before its own scripts. */
  driver?: () => void;
  /** Whether it has a touch screen and no mouse. */
  isPhone?: boolean;
}

/** Opens a page. `problems` collects its console errors and warnings, its exceptions, and any request to another origin. */
export async function open(
  browser: Browser,
  url: string,
  viewport = { width: 480, height: 270 },
  { userAgent, driver, isPhone = false }: Device = {},
): Promise<{ page: Page; problems: string[] }> {
  const page = await browser.newPage({ viewport, userAgent, hasTouch: isPhone, isMobile: isPhone });
  if (driver) await page.addInitScript(driver);
  const problems: string[] = [];
  const { origin } = new URL(url);
  page.setDefaultTimeout(170_000);
  page.on("console", (message) => {
    if (["error", "warning"].includes(message.type()) && !DRIVER_NOISE.test(message.text()))
      problems.push(message.text());
  });
  page.on("pageerror", (error) => problems.push(error.stack || error.message));
  page.on("request", (request) => {
    if (/^https?:/.test(request.url()) && new URL(request.url()).origin !== origin)
      problems.push(`outside request: ${request.url()}`);
  });
  await page.goto(url);
  return { page, problems };
}
