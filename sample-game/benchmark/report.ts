import type { Quality } from "terrane/babylon";
import { byId, element } from "../dom.js";
import type { Measurement } from "./meter.js";

const HEADINGS = ["Quality", "Stretch", "Frame ms", "Slow frame ms", "GPU ms", "CPU ms", "Draw calls", "MB"];
const FRAMES = "A frame is never shorter than the screen's refresh. The slow frame is the 95th percentile.";
const TIMED = "GPU time is from the GPU's own timer.";
const WAITED = "This browser has no GPU timer, so GPU time is the wait for a whole frame, which overstates it.";

/** The results so far, on the page and as text. */
export class Report {
  private readonly rows: string[][] = [];
  private readonly device: string;
  private readonly method: string;

  constructor(device: string, hasGpuTimer: boolean) {
    this.device = device;
    this.method = `${FRAMES} ${hasGpuTimer ? TIMED : WAITED}`;
    byId("device").textContent = device;
    byId("method").textContent = this.method;
    this.show();
  }

  /** `isComplete` is false if the view was still loading when the stretch began. */
  add(quality: Quality, stretch: string, measured: Measurement, bytes: number, isComplete: boolean): void {
    const { frameMs, slowFrameMs, gpuMs, cpuMs, drawCalls } = measured;
    const times = [frameMs, slowFrameMs, gpuMs, cpuMs].map((ms) => ms.toFixed(ms < 100 ? 1 : 0));
    const name = isComplete ? stretch : `${stretch} (loading)`;
    this.rows.push([quality, name, ...times, String(drawCalls), (bytes / 1e6).toFixed(0)]);
    this.show();
  }

  /** In Markdown. */
  toString(): string {
    const table = [HEADINGS, HEADINGS.map(() => "---"), ...this.rows].map((cells) => `| ${cells.join(" | ")} |`);
    return ["Terrane benchmark", this.device, table.join("\n"), this.method].join("\n\n");
  }

  private show(): void {
    const table = byId<HTMLTableElement>("results");
    const rowOf = (tag: "th" | "td", cells: string[]): HTMLElement =>
      element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
    table.tHead?.replaceChildren(rowOf("th", HEADINGS));
    table.tBodies[0].replaceChildren(...this.rows.map((cells) => rowOf("td", cells)));
    table.hidden = this.rows.length === 0;
  }
}
