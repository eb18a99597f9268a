// What the tests of a game's custom art do inside the page.
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { ImportMeshAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Feature } from "terrane";
import type { View } from "../../scripts/shots/places.js";
import { NEWEST_GENERATOR, RECIPES } from "../../src/generators/versions.js";
import { gltfTree } from "../support/gltf-tree.js";
import { openStage, pixels } from "./page-stage.js";

/** The height of the levelled plain, in metres. */
const LEVEL = 600;
/** The radius of the orchard in its middle, in metres. */
const ORCHARD = 150;
/** The z of the row of painted squares. */
const SQUARES_Z = -200;
const SQUARES = ["plain", "east", "north", "glossy"];

function solidTexture(scene: Scene, color: string): Promise<Texture> {
  const canvas = Object.assign(document.createElement("canvas"), { width: 16, height: 16 });
  const context = canvas.getContext("2d")!;
  context.fillStyle = color;
  context.fillRect(0, 0, 16, 16);
  return new Promise((resolve) => {
    const texture: Texture = new Texture(canvas.toDataURL(), scene, { onLoad: () => resolve(texture) });
  });
}

const art = {
  /** A pond with a white ball in it, under the sky. */
  async openPond(): Promise<void> {
    const features: Feature[] = [
      { area: { x: 0, z: 0, radius: 260 }, level: LEVEL, clear: true, falloff: 4 },
      { area: { x: 0, z: 0, radius: 60 }, level: LEVEL - 5, water: LEVEL - 0.5, paint: "sand" },
    ];
    const terrain = {
      seed: 7,
      size: 4096,
      resolution: 64,
      features,
      quality: "low",
      scatter: false,
    } as const;
    await openStage({ horizon: 400, terrain });
    const ball = CreateSphere("ball", { diameter: 3 }, window.stage.scene);
    ball.material = Object.assign(new PBRMaterial("ball", window.stage.scene), { metallic: 0, roughness: 1 });
    ball.position.set(0, LEVEL - 3, 0);
  },

  /** The colour in the middle of a view, whose heights are from the pond's rim. */
  async colorSeen(eye: number[], target: number[], timeOfDay = 12): Promise<number[]> {
    const [from, to] = [eye, target].map(([x, y, z]) => ({ x, y: LEVEL + y, z }));
    window.stage.terrain.sky!.timeOfDay = timeOfDay;
    await window.stage.show({ eye: from, target: to });
    const { width, height } = window.stage.picture;
    return [
      ...pixels()
        .subarray(4 * ((height / 2) * width + width / 2))
        .subarray(0, 3),
    ];
  },

  async open(webgpu: boolean): Promise<void> {
    const features: Feature[] = [
      { area: { x: 0, z: 0, radius: 260 }, level: LEVEL, paint: "grass", falloff: 4 },
      { area: { x: 0, z: 0, radius: ORCHARD }, paint: "orchard" },
      ...SQUARES.map((paint, k) => ({
        area: { x: 8 * k - 12, z: SQUARES_Z, radius: 3.9 },
        paint,
      })),
    ];
    const ecology = {
      species: {
        ...Object.fromEntries(
          Object.keys(RECIPES[NEWEST_GENERATOR].ecology.species).map((name) => [name, false as const]),
        ),
        lollipop: { kind: "broadleaf", perHectare: 60, height: [14, 16], clumping: 0, where: { layers: ["orchard"] } },
      },
      layers: Object.fromEntries(["orchard", ...SQUARES].map((name) => [name, { color: [100, 100, 100] as const }])),
    } as const;
    const terrain = { seed: 7, size: 4096, resolution: 64, features, ecology, water: false } as const;
    await openStage({ webgpu, bare: true, horizon: 3000, terrain }, async (scene) => {
      const [root] = (await ImportMeshAsync(`data:${gltfTree()}`, scene, { pluginExtension: ".gltf" })).meshes;
      root.position.set(30, 5, 0);
      root.setEnabled(false);
      const [albedo, east, north, roughness] = await Promise.all(
        ["#888", "#d980d9", "#80d9d9", "#555"].map((color) => solidTexture(scene, color)),
      );
      const layers = {
        plain: { albedo },
        east: { albedo, normal: east },
        north: { albedo, normal: north },
        glossy: { albedo, roughness },
      };
      return { scatter: { grass: false, wind: true, meshes: { lollipop: root } }, ground: { layers } };
    });
  },

  /** The pixels of a view from this many metres west of the game's westernmost tree. */
  async orchardFrom(metres: number): Promise<Uint8Array> {
    const trees = window.stage.terrain.world
      .findScatter({ x: 0, z: 0, radius: 200 })
      .filter(({ species }) => species === "lollipop");
    const { position } = trees.reduce((first, next) => (next.position.x < first.position.x ? next : first));
    const view: View = {
      eye: { x: position.x - metres, y: LEVEL + 4 + metres / 8, z: position.z },
      target: { ...position, y: LEVEL + 6 },
    };
    window.stage.camera.maxZ = metres + 400;
    await window.stage.show(view);
    return pixels();
  },

  /** The brightness of each painted square, from above, with a light that comes from a direction. */
  async squaresLitFrom(x: number, y: number, z: number): Promise<Record<string, number>> {
    const { scene, camera } = window.stage;
    const light = (scene.getLightByName("sun") ??
      new DirectionalLight("sun", Vector3.Down(), scene)) as DirectionalLight;
    light.direction = new Vector3(-x, -y, -z).normalize();
    light.intensity = 2;
    camera.maxZ = 100;
    scene.getLightByName("light")!.intensity = 0.1;
    await window.stage.show({
      eye: { x: 12, y: LEVEL + 45, z: SQUARES_Z - 0.1 },
      target: { x: 12, y: LEVEL, z: SQUARES_Z },
    });
    const { picture } = window.stage;
    const drawn = pixels();
    return Object.fromEntries(
      SQUARES.map((name, k) => {
        const seen = Vector3.TransformCoordinates(
          new Vector3(8 * k - 12, LEVEL, SQUARES_Z),
          camera.getTransformationMatrix(),
        );
        const at =
          Math.round(((1 - seen.y) * picture.height) / 2) * picture.width +
          Math.round(((1 + seen.x) * picture.width) / 2);
        return [name, drawn[4 * at + 1]];
      }),
    );
  },
};

declare global {
  interface Window {
    art: typeof art;
  }
}
window.art = art;
