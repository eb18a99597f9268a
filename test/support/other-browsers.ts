// Firefox and WebKit, as Debian has them. Without a GPU they draw with Mesa's llvmpipe, on an X server of their own.
// That driver can hang with anisotropic filtering, so give them low quality and a small canvas, one at a time.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findProgram, installPackages } from "./browser.js";

export const HAS_OTHER_BROWSERS = process.platform === "linux";
export type OtherBrowser = "Firefox" | "WebKit";

const PACKAGES = ["firefox-esr", "webkit2gtk-driver", "xvfb", "libgl1-mesa-dri", "libegl1", "libgles2"];
/** Past either, a browser is killed, so that a hung driver does not take the machine with it. */
const MAX_SECONDS = 170;
const MAX_BYTES = 4e9;

function findPrograms(): Record<OtherBrowser | "Xvfb", string | undefined> {
  const libraries = readdirSync("/usr/lib").filter((name) => name.endsWith("-linux-gnu"));
  const miniBrowsers = libraries.flatMap((folder) =>
    ["4.1", "4.0"].map((api) => `/usr/lib/${folder}/webkit2gtk-${api}/MiniBrowser`),
  );
  return {
    Firefox: findProgram("firefox-esr") ?? findProgram("firefox"),
    WebKit: miniBrowsers.find((path) => existsSync(path)),
    Xvfb: findProgram("Xvfb"),
  };
}

/** Installs them first if any is missing. It throws rather than let tests skip. */
export function ensureOtherBrowsers(): Record<OtherBrowser | "Xvfb", string> {
  if (!Object.values(findPrograms()).every(Boolean)) installPackages(PACKAGES);
  return findPrograms() as Record<OtherBrowser | "Xvfb", string>;
}

/** Writes a profile into `home`. All that Firefox would ask of other hosts goes to the page's server, which refuses it. */
function firefoxArguments(home: string, url: string): string[] {
  const { hostname, port } = new URL(url);
  const preferences = {
    "webgl.force-enabled": true,
    "network.proxy.type": 1,
    "network.proxy.http": hostname,
    "network.proxy.http_port": Number(port),
    "network.proxy.ssl": hostname,
    "network.proxy.ssl_port": Number(port),
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "datareporting.policy.dataSubmissionEnabled": false,
    "browser.aboutwelcome.enabled": false,
    "browser.shell.checkDefaultBrowser": false,
    "browser.startup.homepage_override.mstone": "ignore",
    "termsofuse.bypassNotification": true,
  };
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`);
  writeFileSync(join(home, "user.js"), lines.join("\n"));
  return ["--no-remote", "--profile", home, url];
}

/** The memory that all the processes of a group hold. */
function residentBytes(group: number): number {
  let pages = 0;
  for (const id of readdirSync("/proc").filter((name) => /^\d+$/.test(name))) {
    try {
      const fields = readFileSync(`/proc/${id}/stat`, "utf8")
        .replace(/^.*\) /s, "")
        .split(" ");
      if (Number(fields[2]) === group) pages += Number(fields[21]);
    } catch {
      // It has just ended.
    }
  }
  return 4096 * pages;
}

async function killGroup(child: ChildProcess, signal: NodeJS.Signals): Promise<void> {
  const exit = child.exitCode === null && child.signalCode === null && once(child, "exit");
  try {
    process.kill(-child.pid!, signal);
  } catch {
    // None of it is left.
  }
  await exit;
}

/** Shows a page until `outcome` settles, and gives that. */
export async function showIn<Outcome>(name: OtherBrowser, url: string, outcome: Promise<Outcome>): Promise<Outcome> {
  const programs = ensureOtherBrowsers();
  const home = mkdtempSync(join(tmpdir(), "terrane-browser-"));
  const screen = spawn(programs.Xvfb, ["-displayfd", "1", "-screen", "0", "640x480x24", "-nolisten", "tcp"], {
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  let browser: ChildProcess | undefined;
  let watchdog: ReturnType<typeof setInterval> | undefined;
  try {
    const [display] = await once(screen.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    const env = {
      PATH: process.env.PATH,
      HOME: home,
      DISPLAY: `:${String(display).trim()}`,
      LIBGL_ALWAYS_SOFTWARE: "1",
    };
    const flags = name === "Firefox" ? firefoxArguments(home, url) : [url];
    const started = spawn(programs[name], flags, { env, detached: true, stdio: ["ignore", "ignore", "pipe"] });
    browser = started;
    let printed = "";
    started.stderr.on("data", (text) => (printed = (printed + text).slice(-2000)));
    const failure = new Promise<never>((_, reject) => {
      const fail = (why: string) => reject(new Error(`${name} ${why}.\n${printed}`));
      const deadline = performance.now() + 1000 * MAX_SECONDS;
      started.on("exit", (code) => fail(`exited with code ${code}`));
      watchdog = setInterval(() => {
        if (performance.now() > deadline) fail(`took over ${MAX_SECONDS} s`);
        if (residentBytes(started.pid!) > MAX_BYTES) fail(`took over ${MAX_BYTES / 1e9} GB`);
      }, 250);
    });
    return await Promise.race([outcome, failure]);
  } finally {
    clearInterval(watchdog);
    if (browser) await killGroup(browser, "SIGKILL");
    await killGroup(screen, "SIGTERM");
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}
