// What the tests of a game's model and texture files do inside the page.
import "@babylonjs/loaders/glTF/2.0/index.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { ImportMeshAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { KhronosTextureContainer2 } from "@babylonjs/core/Misc/khronosTextureContainer2.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { CellMaterial } from "@babylonjs/materials/cell/cellMaterial.js";
import { encode } from "fast-png";
import type { Feature, WorldOptions } from "terrane";
import type { TerrainOptions } from "terrane/babylon";
import { pollUntil, readTexture } from "../../plugin/common/read-texture.js";
import { NEWEST_GENERATOR, RECIPES } from "../../src/generators/versions.js";
import { ddsFile, ktx2Start, ktxFile, QUARTERS } from "../support/texture-files.js";
import { openStage, pixels } from "./page-stage.js";

/** The height of a levelled plain, with an orchard of the game's trees on it. */
const LEVEL = 600;
const ORCHARD = { x: 500, z: -300, radius: 60 };
/** With 16 variants each, these species make an impostor atlas taller than WebGL2 guarantees. They never grow. */
const UNPLANTED = ["a", "b", "c", "d", "e"];

const features: Feature[] = [
  { area: { ...ORCHARD, radius: 400 }, level: LEVEL, paint: "grass", falloff: 4 },
  { area: ORCHARD, paint: "orchard" },
];
const tree = { kind: "broadleaf", perHectare: 60, height: [14, 16], clumping: 0 } as const;
const WORLD: WorldOptions = {
  seed: 7,
  size: 4096,
  resolution: 64,
  features,
  ecology: {
    species: {
      ...Object.fromEntries(
        Object.keys(RECIPES[NEWEST_GENERATOR].ecology.species).map((name) => [name, false as const]),
      ),
      ...Object.fromEntries(UNPLANTED.map((name) => [name, { ...tree, where: { layers: ["nowhere"] } }])),
      lollipop: { ...tree, where: { layers: ["orchard"] } },
    },
    layers: { orchard: { color: [100, 100, 100] }, nowhere: { color: [0, 0, 0] } },
  },
};
const errors: string[] = [];

async function open(prepare: (scene: Scene) => Promise<TerrainOptions>, webgpu = false): Promise<void> {
  const terrain = { ...WORLD, quality: "low", water: false } as const;
  await openStage({ webgpu, bare: true, largeWorld: false, horizon: 500, terrain }, prepare);
  errors.length = 0;
  window.stage.terrain.onErrorObservable.add(({ code, message }) => errors.push(`${code}: ${message}`));
}

async function orchardFrom(metres: number): Promise<Uint8Array> {
  const { x, z, radius } = ORCHARD;
  await window.stage.show({
    eye: { x: x - radius - metres, y: LEVEL + 4 + metres / 8, z },
    target: { x: x - radius, y: LEVEL + 6, z },
  });
  return pixels();
}

const fileUrl = (bytes: Uint8Array): string => URL.createObjectURL(new Blob([bytes.slice()]));
const textureOf = (bytes: Uint8Array, forcedExtension: string, scene: Scene, options = {}): Texture =>
  new Texture(fileUrl(bytes), scene, { forcedExtension, invertY: false, noMipmap: true, ...options });

const MATERIALS = {
  cell(mesh: AbstractMesh) {
    const isCrown = mesh.material?.name === "leaves";
    return Object.assign(new CellMaterial("toon", mesh.getScene()), {
      diffuseColor: isCrown ? Color3.Magenta() : Color3.Teal(),
    });
  },
  withoutInstances(mesh: AbstractMesh) {
    const vertexSource =
      "attribute vec3 position; uniform mat4 worldViewProjection; void main() { gl_Position = worldViewProjection * vec4(position, 1.); }";
    const fragmentSource = "void main() { gl_FragColor = vec4(1., 0., 1., 1.); }";
    const scene = mesh.getScene();
    return scene.getMaterialByName("flat") ?? new ShaderMaterial("flat", scene, { vertexSource, fragmentSource });
  },
};

const assets = {
  /** The orchard with a model's trees, seen from where they are meshes and from where they are impostors. */
  async orchard(file: number[] | string, material?: keyof typeof MATERIALS, hasManyShapes = false) {
    await open(async (scene) => {
      const { meshes } = await (typeof file === "string"
        ? ImportMeshAsync(`data:${file}`, scene, { pluginExtension: ".gltf" })
        : ImportMeshAsync(Uint8Array.from(file), scene, { pluginExtension: ".glb" }));
      const [root] = meshes;
      root.position.set(30, 5, 0);
      root.setEnabled(false);
      for (const mesh of meshes) if (material && mesh.material) mesh.material = MATERIALS[material](mesh);
      const variants = () => (hasManyShapes ? Array.from({ length: 16 }, () => root.clone("variant", null)!) : root);
      const others = Object.fromEntries(UNPLANTED.map((name) => [name, variants()]));
      return { ground: false, scatter: { grass: false, meshes: { ...others, lollipop: root } } };
    });
    return { near: await orchardFrom(20), far: await orchardFrom(200), errors };
  },

  /** The colour that is read from the middle of each quarter of the same image, in several formats. */
  async quarters(webgpu: boolean): Promise<Record<string, number[][]>> {
    await open(async () => ({ ground: false, scatter: false }), webgpu);
    const { scene } = window.stage;
    const colorAt = (texel: number) => QUARTERS[2 * (texel >> 5) + ((texel >> 2) & 1)];
    const texels = Array.from({ length: 64 }, (_, texel) => [...colorAt(texel), 255]).flat();
    const png = encode({ width: 8, height: 8, data: Uint8Array.from(texels) });
    const grey = encode({ width: 8, height: 8, data: Uint8Array.from(texels, (byte) => 64 + byte / 2) });
    const halves = Uint16Array.from(texels, (byte) => (byte > 0 ? 0x3c00 : 0));
    const { TEXTURE_NEAREST_SAMPLINGMODE: nearest, TEXTURETYPE_HALF_FLOAT: half } = Constants;
    const textures: Record<string, BaseTexture> = {
      png: textureOf(png, ".png", scene),
      srgb: textureOf(grey, ".png", scene, { useSRGBBuffer: true }),
      halfFloat: RawTexture.CreateRGBATexture(halves, 8, 8, scene, false, false, nearest, half),
      // A WebGPU engine takes compressed textures only if it was made to.
      ...(!webgpu && { dds: textureOf(ddsFile(), ".dds", scene), ktx: textureOf(ktxFile(), ".ktx", scene) }),
    };
    const read: Record<string, number[][]> = {};
    for (const [name, texture] of Object.entries(textures)) {
      await pollUntil(() => texture.isReady(), 60_000);
      const bitmap = (await readTexture(texture, 16, scene))!;
      read[name] = [68, 76, 196, 204].map((texel) => [...bitmap.texels.subarray(4 * texel, 4 * texel + 3)]);
    }
    return read;
  },

  /**
   * Grass from a magenta DDS file, dirt from a KTX2 file whose decoder is missing, and sand from a file that is no
   * image.
   */
  async ground(): Promise<{ picture: Uint8Array; errors: string[] }> {
    KhronosTextureContainer2.URLConfig.jsDecoderModule = `${location.origin}/no-decoder.js`;
    await open(async (scene) => {
      const grass = textureOf(ddsFile(Array(4).fill([255, 0, 255])), ".dds", scene);
      const dirt = Object.assign(textureOf(ktx2Start(), ".ktx2", scene), { name: "dirt.ktx2" });
      const sand = Object.assign(textureOf(Uint8Array.of(1, 2, 3), ".png", scene), { name: "sand.png" });
      // Or the stage would wait for it for ever.
      scene.removePendingData(dirt.getInternalTexture());
      return { ground: { textures: { grass, dirt, sand } }, scatter: false };
    });
    while (errors.length < 2) await window.stage.stream();
    return { picture: await orchardFrom(60), errors };
  },
};

declare global {
  interface Window {
    assets: typeof assets;
  }
}
window.assets = assets;
