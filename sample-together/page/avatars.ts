// The other players: a figure in the scene, a name above it, and a dot on the minimap.
import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateCapsule } from "@babylonjs/core/Meshes/Builders/capsuleBuilder.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Pose } from "../../sample-game/address.js";
import { byId, element } from "../../sample-game/dom.js";
import { MINIMAP_SPAN } from "../../sample-game/hud/maps.js";
import { metres, percent, swatch } from "../../sample-game/hud/parts.js";
import { POSE_MS, type Visible } from "../messages.js";

const DEGREE = Math.PI / 180;
/** Hues this far apart stay distinct for any number of players. */
const GOLDEN_ANGLE = 137.5;
/** Metres above the eyes. */
const NAME_HEIGHT = 0.45;

class Avatar {
  pose: Pose;
  /** It lies at the eyes. */
  private readonly figure: TransformNode;
  private readonly head: TransformNode;
  private readonly name: HTMLElement;
  private readonly dot: HTMLElement;

  constructor(scene: Scene, { number, pose }: Visible) {
    const color = Color3.FromHSV((20 + number * GOLDEN_ANGLE) % 360, 0.8, 0.9);
    const paint = (albedoColor: Color3, roughness: number): PBRMaterial =>
      Object.assign(new PBRMaterial("player", scene), {
        albedoColor,
        roughness,
        metallic: 0,
        // A little light of its own shows a player in a tunnel.
        emissiveColor: albedoColor.scale(0.08),
      });
    const suit = paint(color.toLinearSpace(), 0.8);
    const dark = paint(new Color3(0.02, 0.025, 0.03), 0.25);
    this.pose = pose;
    this.figure = new TransformNode(`Player ${number}`, scene);
    this.figure.position.fromArray(pose);
    this.figure.rotationQuaternion = Quaternion.RotationYawPitchRoll(pose[3] * DEGREE, 0, 0);
    this.head = Object.assign(new TransformNode("head", scene), { parent: this.figure });
    const add = (mesh: Mesh, material: PBRMaterial, parent: TransformNode, x: number, y: number, z = 0): void =>
      void Object.assign(mesh, { material, parent, position: new Vector3(x, y, z) });
    const limb = (height: number, radius: number): Mesh => CreateCapsule("limb", { height, radius }, scene);
    add(CreateSphere("helmet", { diameter: 0.34 }, scene), suit, this.head, 0, 0);
    add(
      CreateSphere("visor", { diameterX: 0.27, diameterY: 0.17, diameterZ: 0.2 }, scene),
      dark,
      this.head,
      0,
      0,
      0.09,
    );
    add(limb(0.85, 0.21), suit, this.figure, 0, -0.56);
    for (const side of [-1, 1]) {
      add(limb(0.68, 0.065), suit, this.figure, 0.27 * side, -0.6);
      add(limb(0.95, 0.09), dark, this.figure, 0.105 * side, -1.28);
    }
    this.name = element("div", { className: "marker player" }, element("b", {}, this.figure.name), element("span", {}));
    this.dot = swatch([255 * color.r, 255 * color.g, 255 * color.b], "swatch player-dot");
    byId("markers").before(this.name);
    byId("minimap").append(this.dot);
  }

  /** It eases towards the last pose, which hides the steps between them. */
  update(camera: Camera): void {
    const { figure, head, name, dot, pose } = this;
    const engine = camera.getEngine();
    const share = 1 - Math.exp(-engine.getDeltaTime() / POSE_MS);
    const turned = figure.rotationQuaternion as Quaternion;
    Vector3.LerpToRef(figure.position, Vector3.FromArray(pose), share, figure.position);
    Quaternion.SlerpToRef(turned, Quaternion.RotationYawPitchRoll(pose[3] * DEGREE, 0, 0), share, turned);
    head.rotation.x += share * (pose[4] * DEGREE - head.rotation.x);

    const offset = figure.position.subtract(camera.position).addInPlaceFromFloats(0, NAME_HEIGHT, 0);
    const seen = Vector3.TransformNormal(offset, camera.getViewMatrix());
    const height = 2 * seen.z * Math.tan(camera.fov / 2);
    name.hidden = seen.z <= 0;
    name.style.left = percent(0.5 + seen.x / (height * engine.getAspectRatio(camera)));
    name.style.top = percent(0.5 - seen.y / height);
    name.children[1].textContent = metres(offset.length());
    dot.style.left = percent(0.5 + offset.x / MINIMAP_SPAN);
    dot.style.top = percent(0.5 - offset.z / MINIMAP_SPAN);
  }

  dispose(): void {
    this.figure.dispose(false, true);
    this.name.remove();
    this.dot.remove();
  }
}

/** Returns the function that takes the list of the other players. */
export function showAvatars(camera: Camera): (others: Visible[]) => void {
  const scene = camera.getScene();
  const avatars = new Map<number, Avatar>();
  scene.onBeforeRenderObservable.add(() => avatars.forEach((avatar) => avatar.update(camera)));
  return (others) => {
    for (const [number, avatar] of avatars) {
      if (others.some((other) => other.number === number)) continue;
      avatar.dispose();
      avatars.delete(number);
    }
    for (const other of others) {
      const avatar = avatars.get(other.number) ?? new Avatar(scene, other);
      avatar.pose = other.pose;
      avatars.set(other.number, avatar);
    }
  };
}
