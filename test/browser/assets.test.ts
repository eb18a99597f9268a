import { pack } from "gltfpack";
import { beforeAll, describe, expect, test } from "vitest";
import { leastLimits } from "../support/devices.js";
import { gltfTree } from "../support/gltf-tree.js";
import { keepPicture, shareOf } from "../support/pictures.js";
import { type PageOptions, usePage } from "../support/test-pages.js";
import { QUARTERS } from "../support/texture-files.js";

const { pageOn, excuse } = usePage("test/browser/assets-page.html");

const isMagenta = (r: number, g: number, b: number): boolean => Math.min(r, b) > 2 * g + 20;

/** A model as gltfpack writes it with these flags: quantized, unless they say otherwise. */
async function packed(gltf: string, ...flags: string[]): Promise<Uint8Array> {
  let file!: Uint8Array;
  const files = { read: () => new TextEncoder().encode(gltf), write: (_, bytes) => (file = bytes.slice()) };
  await pack(["-i", "tree.gltf", "-o", "tree.glb", ...flags], files);
  return file;
}

async function orchard(
  name: string,
  model: string | Uint8Array,
  material?,
  device: PageOptions = {},
  hasManyShapes = false,
) {
  const given = [typeof model === "string" ? model : [...model], material, hasManyShapes] as const;
  const seen = await (await pageOn(device)).evaluate((each) => window.assets.orchard(...each), given);
  for (const from of ["near", "far"] as const) keepPicture(`${name}-${from}`, seen[from]);
  return seen;
}

/** Of the pixels that show a crown in either picture, the share that does in both. */
function overlap(first: Uint8Array, second: Uint8Array): number {
  const counts = [0, 0, 0];
  for (let at = 0; at < first.length; at += 4)
    counts[[first, second].filter((picture) => isMagenta(picture[at], picture[at + 1], picture[at + 2])).length]++;
  return counts[2] / (counts[1] + counts[2]);
}

function expectSameCrowns(seen, expected, least = 0.9): void {
  const shares = [overlap(seen.near, expected.near), overlap(seen.far, expected.far)];
  console.info(shares);
  expect(Math.min(...shares)).toBeGreaterThan(least);
  expect(seen.errors).toEqual([]);
}

describe("a game's tree", () => {
  let plain: Awaited<ReturnType<typeof orchard>>;
  beforeAll(async () => {
    plain = await orchard("plain", gltfTree());
    expect([shareOf(plain.near, isMagenta) > 0.05, shareOf(plain.far, isMagenta) > 0.01]).toEqual([true, true]);
  });

  test.each([
    ["a texture transform", "plain", "KHR_texture_transform"],
    ["a skeleton", "rigged", "inverseBindMatrices"],
  ] as const)("from gltfpack, with %s, looks the same near and far", async (name, kind, feature) => {
    const file = await packed(gltfTree(kind));
    expect(new TextDecoder().decode(file)).toContain(feature);
    expectSameCrowns(await orchard(name, file), plain);
  });

  test("whose crowns are instances on the GPU has them all", async () => {
    const file = await packed(gltfTree("fourCrowns"), "-mi");
    expect(new TextDecoder().decode(file)).toContain("EXT_mesh_gpu_instancing");
    expectSameCrowns(await orchard("instanced", file), await orchard("four-crowns", gltfTree("fourCrowns")));
  });

  // It has no texture, so its crowns have no holes.
  test("with a CellMaterial stands where the others do", async () =>
    expectSameCrowns(await orchard("cell", gltfTree(), "cell"), plain, 0.75));

  test("with a shader that takes no instances is refused by name, once", async () => {
    const { errors } = await orchard("no-instances", gltfTree(), "withoutInstances");
    expect(errors).toEqual([expect.stringMatching(/^invalid-option: The ShaderMaterial "flat" .*instancesVertex/)]);
  });

  test("among 81 shapes shows from afar on a device with the least limits", async () => {
    expectSameCrowns(await orchard("many-shapes", gltfTree(), undefined, { driver: leastLimits }, true), plain, 0.85);
  });
});

test("ground from a DDS file is drawn, and files that cannot be decoded are named", async () => {
  const { picture, errors } = await (await pageOn()).evaluate(() => window.assets.ground());
  expect(shareOf(keepPicture("dds", picture), isMagenta)).toBeGreaterThan(0.3);
  expect(errors.toSorted()).toEqual([
    expect.stringMatching(/^invalid-option: .*"dirt\.ktx2" of ground\.layers\.dirt\.albedo has not loaded.*KTX2/),
    expect.stringMatching(/^invalid-option: .*"sand\.png" of ground\.layers\.sand\.albedo did not load/),
  ]);
  // Babylon's and the browser's own words on the decoder.
  excuse(/no-decoder|^ErrorEvent$|404/);
});

test.each([false, true])("a texture is read the right way up, in any format (WebGPU: %s)", async (webgpu) => {
  const page = await pageOn();
  const { srgb, ...others } = await page.evaluate((given) => window.assets.quarters(given), webgpu);
  expect(Object.keys(others)).toHaveLength(webgpu ? 2 : 4);
  for (const [format, colors] of Object.entries(others)) expect(colors, format).toEqual(QUARTERS);
  const gaps = srgb.flat().map((byte, k) => Math.abs(byte - (64 + QUARTERS.flat()[k] / 2)));
  expect(Math.max(...gaps)).toBeLessThan(4);
});
