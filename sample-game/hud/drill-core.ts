import type { Color, Core, World } from "terrane";
import { byId, element } from "../dom.js";
import { metres, percent, spaced, swatch } from "./parts.js";

const SOIL: Color = [84, 62, 42];
const VOID: Color = [0, 0, 0];

/** Draws a drill core as a coloured column, with the depth at which each bed starts. */
export function showCore(world: World, core: Core): void {
  const { layers, voids, ores, soilDepth } = core;
  const ground = layers[0].top;
  const length = ground - layers[layers.length - 1].bottom;
  const beds = [
    ...layers.map((bed) => ({ ...bed, name: bed.rock, color: world.rocks[bed.rock].color, kind: "rock" })),
    { top: ground, bottom: ground - soilDepth, name: "soil", color: SOIL, kind: "soil" },
    ...voids.map((gap) => ({ ...gap, name: "void", color: VOID, kind: "rock" })),
    ...ores.map((bed) => ({ ...bed, name: bed.gem ?? bed.ore, color: world.ores[bed.ore].color, kind: "ore" })),
  ].map((bed) => ({ ...bed, from: (ground - bed.top) / length, share: (bed.top - bed.bottom) / length }));

  const bands = beds.map(({ color, kind, from, share }) => {
    const band = swatch(color, `bed ${kind}`);
    Object.assign(band.style, { top: percent(from), height: percent(share) });
    return band;
  });

  byId("core").hidden = false;
  const body = byId("core-body");
  // The share of the column that a line of text takes.
  const labelHeight = Number.parseFloat(getComputedStyle(body).lineHeight) / body.clientHeight;
  // Where labels would overlap, ore wins, and then the thicker bed.
  const taken: number[] = [];
  const labels = beds
    .toSorted((a, b) => Number(b.kind === "ore") - Number(a.kind === "ore") || b.share - a.share)
    .flatMap(({ name, kind, from, share }) => {
      const place = from + Math.min(share, labelHeight) / 2;
      if (share === 0 || taken.some((other) => Math.abs(other - place) < labelHeight)) return [];
      taken.push(place);
      const label = element(
        "div",
        { className: `bed-label ${kind}` },
        element("span", {}, spaced(name)),
        element("span", {}, metres(from * length)),
      );
      label.style.top = percent(place);
      return [label];
    });

  body.replaceChildren(...bands, ...labels);
  window.onresize = () => byId("core").hidden || showCore(world, core);
}
