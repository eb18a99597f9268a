import { Buffer, VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import { Material } from "@babylonjs/core/Materials/material.js";
import type { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { type ChunkVolume, WALL, WALL_FLOATS, type WallMesh } from "../../src/adapter.js";
import { plainMaterial } from "../common/material.js";
import { placeMesh, upwardNormals } from "../common/meshes.js";
import { chunkKey, type RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";

/** South, east, north and west, in the order of a volume's caps. */
// biome-ignore format: a table
const SIDES = [[0, -1], [1, 0], [0, 1], [-1, 0]];
/** Metres by which dripstone may reach out of its chunk. */
const OVERHANG = 2;

type Surface = Omit<WallMesh, "indices"> & { indices: Uint16Array | Uint32Array };

/** Babylon 9 compiles a material once for each index width. The chunks' shader, which is ready, has 16-bit indices. */
function withShortIndices(rim: WallMesh): Surface {
  return rim.vertices.length / WALL_FLOATS > 0xffff ? rim : { ...rim, indices: Uint16Array.from(rim.indices) };
}

/** The meshes of one chunk's caves and carvings. */
export interface DrawnVolume {
  chunk: RenderChunk;
  /** The meshes that are solid ground, which rays and collisions hit. */
  solids: Mesh[];
  meshes: Mesh[];
  /** By side, as in `SIDES`. */
  caps: (Mesh | null)[];
  triangles: number;
  bytes: number;
}

/** Draws caves and carvings. Where a passage continues into a chunk that is not open, a black cap closes it. */
export class VolumeMeshes {
  /** The triangles of the open volumes. */
  triangles = 0;
  private readonly open = new Map<string, DrawnVolume>();
  private readonly unused: Mesh[] = [];
  private black: PBRMaterial | undefined;
  private readonly context: SceneContext;
  private readonly materials: { land: Material; walls(): Material };

  constructor(context: SceneContext, materials: VolumeMeshes["materials"]) {
    this.context = context;
    this.materials = materials;
  }

  /** Compiles the walls' shaders before the first walls are drawn. */
  requireShaders(): void {
    const { shaders } = this.context;
    shaders.require("walls", (mesh) => {
      mesh.material = this.materials.walls();
      mesh.setIndices(Uint32Array.of(0, 1, 2));
    });
    shaders.require("shutters", (mesh) => this.useBlackMaterial(mesh));
  }

  get shadowCasters(): Mesh[] {
    return [...this.open.values()].flatMap(({ solids }) => solids);
  }

  /** Its meshes start disabled. */
  add(chunk: RenderChunk, { land, walls, dripstone, caps }: ChunkVolume): DrawnVolume {
    const { materials, context } = this;
    const solids = [
      ...(land ? [this.meshOf("terrane rim", chunk, withShortIndices(land), materials.land)] : []),
      ...(walls ? [this.meshOf("terrane walls", chunk, walls, materials.walls())] : []),
    ];
    for (const mesh of solids)
      Object.assign(mesh, { stopsRays: true, isPickable: true, checkCollisions: context.options.checkCollisions });
    const parts = [land, walls, dripstone].flatMap((part) => part ?? []);
    return {
      chunk,
      solids,
      meshes: dripstone ? [...solids, this.meshOf("terrane dripstone", chunk, dripstone, materials.walls())] : solids,
      caps: caps.map((corners) => (corners.length > 0 ? this.capOf(chunk, corners) : null)),
      triangles: parts.reduce((sum, { indices }) => sum + indices.length / 3, 0),
      // Counted twice: in memory and on the GPU.
      bytes: parts.reduce((sum, { vertices, indices }) => sum + 2 * (vertices.byteLength + indices.byteLength), 0),
    };
  }

  setOpen(volume: DrawnVolume, isOpen: boolean): void {
    const { x, z, key } = volume.chunk;
    if (isOpen === (this.open.get(key) === volume)) return;
    if (isOpen) this.open.set(key, volume);
    else this.open.delete(key);
    this.triangles += isOpen ? volume.triangles : -volume.triangles;
    for (const mesh of volume.meshes) mesh.setEnabled(isOpen);
    SIDES.forEach(([east, north], side) => {
      const neighbour = this.open.get(chunkKey(0, x + east, z + north));
      volume.caps[side]?.setEnabled(isOpen && !neighbour);
      neighbour?.caps[(side + 2) % 4]?.setEnabled(!isOpen);
    });
  }

  remove(volume: DrawnVolume): void {
    this.setOpen(volume, false);
    this.unused.push(...volume.meshes, ...volume.caps.flatMap((mesh) => mesh ?? []));
    if (this.context.mayDisposeMeshes) for (const mesh of this.unused.splice(0)) mesh.dispose();
    // In a frozen scene the meshes must stay, but their vertices can go.
    else for (const mesh of volume.meshes) mesh.geometry?.dispose();
  }

  private meshOf(
    name: string,
    chunk: RenderChunk,
    { vertices, indices, minY, maxY }: Surface,
    material: Material,
  ): Mesh {
    const mesh = this.context.createMesh(name);
    const buffer = new Buffer(mesh.getEngine(), vertices, false, WALL_FLOATS);
    // Claim one vertex until the indices are set, so that Babylon does not read them all to compute bounds.
    mesh.setVerticesBuffer(buffer.createVertexBuffer(VertexBuffer.PositionKind, WALL.position, 3), true, 1);
    mesh.setVerticesBuffer(buffer.createVertexBuffer(VertexBuffer.NormalKind, WALL.normal, 3));
    mesh.setVerticesBuffer(buffer.createVertexBuffer(VertexBuffer.UVKind, WALL.uv, 2));
    for (const [kind, offset] of Object.entries({ tWallPlace: WALL.uv, tWallRock: WALL.depth, tWallOre: WALL.ore }))
      mesh.setVerticesBuffer(buffer.createVertexBuffer(kind, offset, 4));
    mesh.setIndices(indices, vertices.length / WALL_FLOATS);
    mesh.onDisposeObservable.add(() => buffer.dispose());
    return this.placed(mesh, chunk, material, minY, maxY);
  }

  private capOf(chunk: RenderChunk, corners: Float32Array): Mesh {
    const mesh = this.context.createMesh("terrane shutter");
    const heights = corners.filter((_, k) => k % 3 === 1);
    mesh.setVerticesData(VertexBuffer.PositionKind, corners);
    mesh.setVerticesBuffer(upwardNormals(this.context.scene, heights.length));
    mesh.setIndices(Array.from(heights.keys()));
    return this.placed(mesh, chunk, this.useBlackMaterial(mesh), Math.min(...heights), Math.max(...heights));
  }

  private useBlackMaterial(mesh: Mesh): Material {
    this.black ??= this.makeBlack();
    mesh.material = this.black;
    mesh.receiveShadows = false;
    return this.black;
  }

  private makeBlack(): PBRMaterial {
    const material = plainMaterial("TerraneShutter", this.context);
    material.albedoColor.set(0, 0, 0);
    return Object.assign(material, { unlit: true, fogEnabled: false, backFaceCulling: false });
  }

  private placed(
    mesh: Mesh,
    { left, bottom, size }: RenderChunk,
    material: Material,
    minY: number,
    maxY: number,
  ): Mesh {
    mesh.material = material;
    mesh.setEnabled(false);
    placeMesh(mesh, left, bottom, size, OVERHANG, minY - 1, maxY + 1);
    return mesh;
  }
}
