import { encode } from "fast-png";

const base64 = ({ buffer }: ArrayBufferView) => btoa(String.fromCharCode(...new Uint8Array(buffer)));

/** Magenta, with a rim that is a green hole. */
function leafTexture(): string {
  const isRim = (pixel: number) => [pixel % 32, pixel >> 5].some((at) => at < 2 || at > 29);
  const texels = Array.from({ length: 32 * 32 }, (_, pixel) => (isRim(pixel) ? [0, 255, 0, 25] : [255, 0, 255, 255]));
  return base64(encode({ width: 32, height: 32, data: Uint8Array.from(texels.flat()) }).slice());
}

/**
 * A tree 4 m high as glTF text: a root with a cyan trunk and a crown with a magenta texture. The crown may be four nodes
 * that share a mesh, or the two may be put in place by the bones of a skeleton.
 */
export function gltfTree(kind: "plain" | "fourCrowns" | "rigged" = "plain"): string {
  const corners = Array.from({ length: 8 }, (_, k) => [k & 1, (k >> 1) & 1, k >> 2].map((bit) => bit - 0.5));
  const faces = [0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4, 2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5];
  const arrays = [
    Float32Array.from(faces.flatMap((corner) => corners[corner])),
    Float32Array.from(faces.flatMap((corner) => corners[corner].map((value) => value / Math.sqrt(0.75)))),
    Float32Array.from(faces.flatMap((_, k) => [Number(k % 4 === 1 || k % 4 === 2), (k % 4) >> 1])),
    Uint32Array.from({ length: 36 }, (_, k) => 4 * Math.floor(k / 6) + [0, 1, 2, 0, 2, 3][k % 6]),
    Float32Array.from(faces.flatMap(() => [1, 0, 0, 0])),
    ...[0, 1].map((bone) => Uint8Array.from(faces.flatMap(() => [bone, 0, 0, 0]))),
  ];
  const trunk = { translation: [0, 1, 0], scale: [0.7, 2, 0.7] };
  const crown = { translation: [0, 3, 0], scale: [2.4, 2, 2.4] };
  const quarters = [0, 1, 2, 3].map((k) => ({
    translation: [k & 1 ? 0.7 : -0.7, 3, k & 2 ? 0.7 : -0.7],
    scale: [1, 2, 1],
  }));
  const children = {
    plain: [
      { name: "trunk", mesh: 0, ...trunk },
      { name: "crown", mesh: 1, ...crown },
    ],
    fourCrowns: [{ name: "trunk", mesh: 0, ...trunk }, ...quarters.map((place) => ({ mesh: 1, ...place }))],
    rigged: [trunk, crown, { name: "trunk", mesh: 0, skin: 0 }, { name: "crown", mesh: 1, skin: 0 }],
  }[kind];
  const bones = (mesh: number) => (kind === "rigged" ? { WEIGHTS_0: 4, JOINTS_0: 5 + mesh } : {});
  return JSON.stringify({
    asset: { version: "2.0" },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ name: "tree", children: children.map((_, k) => k + 1) }, ...children],
    skins: kind === "rigged" ? [{ joints: [1, 2] }] : undefined,
    meshes: [0, 1].map((material) => ({
      primitives: [{ attributes: { POSITION: 0, NORMAL: 1, TEXCOORD_0: 2, ...bones(material) }, indices: 3, material }],
    })),
    materials: [
      { name: "bark", pbrMetallicRoughness: { baseColorFactor: [0, 1, 1, 1], metallicFactor: 0 } },
      {
        name: "leaves",
        alphaMode: "MASK",
        pbrMetallicRoughness: { baseColorTexture: { index: 0 }, metallicFactor: 0 },
      },
    ],
    textures: [{ source: 0 }],
    images: [{ uri: `data:image/png;base64,${leafTexture()}` }],
    buffers: arrays.map((array) => ({
      byteLength: array.byteLength,
      uri: `data:application/octet-stream;base64,${base64(array)}`,
    })),
    bufferViews: arrays.map(({ byteLength }, buffer) => ({ buffer, byteLength })),
    accessors: [
      { bufferView: 0, componentType: 5126, count: 24, type: "VEC3", min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] },
      { bufferView: 1, componentType: 5126, count: 24, type: "VEC3" },
      { bufferView: 2, componentType: 5126, count: 24, type: "VEC2" },
      { bufferView: 3, componentType: 5125, count: 36, type: "SCALAR" },
      { bufferView: 4, componentType: 5126, count: 24, type: "VEC4" },
      ...[5, 6].map((bufferView) => ({ bufferView, componentType: 5121, count: 24, type: "VEC4" })),
    ],
  });
}
