/** A tree 4 m high as glTF text: a root with two children, a cyan trunk and a crown with a magenta texture, whose rim is a green hole. */
export function gltfTree(): string {
  const corners = Array.from({ length: 8 }, (_, k) => [k & 1, (k >> 1) & 1, k >> 2].map((bit) => bit - 0.5));
  const faces = [0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4, 2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5];
  const arrays = [
    Float32Array.from(faces.flatMap((corner) => corners[corner])),
    Float32Array.from(faces.flatMap((corner) => corners[corner].map((value) => value / Math.sqrt(0.75)))),
    Float32Array.from(faces.flatMap((_, k) => [Number(k % 4 === 1 || k % 4 === 2), (k % 4) >> 1])),
    Uint32Array.from({ length: 36 }, (_, k) => 4 * Math.floor(k / 6) + [0, 1, 2, 0, 2, 3][k % 6]),
  ];
  const canvas = Object.assign(document.createElement("canvas"), { width: 32, height: 32 });
  const pen = canvas.getContext("2d")!;
  pen.fillStyle = "rgba(0, 255, 0, 0.1)";
  pen.fillRect(0, 0, 32, 32);
  pen.fillStyle = "#f0f";
  pen.fillRect(2, 2, 28, 28);
  const base64 = ({ buffer }: ArrayBufferView) => btoa(String.fromCharCode(...new Uint8Array(buffer)));
  return JSON.stringify({
    asset: { version: "2.0" },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [
      { name: "tree", children: [1, 2] },
      { name: "trunk", mesh: 0, translation: [0, 1, 0], scale: [0.7, 2, 0.7] },
      { name: "crown", mesh: 1, translation: [0, 3, 0], scale: [2.4, 2, 2.4] },
    ],
    meshes: [0, 1].map((material) => ({
      primitives: [{ attributes: { POSITION: 0, NORMAL: 1, TEXCOORD_0: 2 }, indices: 3, material }],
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
    images: [{ uri: canvas.toDataURL() }],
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
    ],
  });
}
