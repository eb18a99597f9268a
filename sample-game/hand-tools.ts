import type { RayHit, Vector, World } from "terrane";

/** The hoe levels squares of this many metres, to heights that are multiples of `step`. */
const TERRACE = { side: 6, step: 0.25 };
/** A path is this many metres wide. It joins on to the last stroke if that lies within `reach`. */
const PATH = { width: 2.4, reach: 12 };
/** In metres. */
const SOWN_RADIUS = 3;
const YOUNG_TREE_HEIGHT = 4.5;
/** Metres a side of the drill's blocks. They lie on a grid, so that they join into rooms. */
const BLOCK = 3;

/** The hoe, the cultivator and the square drill. Each stroke returns a message for the player. */
export class HandTools {
  private pathEnd: Vector | null = null;
  private readonly world: World;

  constructor(world: World) {
    this.world = world;
  }

  /** Aim at the edge of a terrace to extend it. Corners on whole metres keep it level right up to its sheer sides. */
  level({ point }: RayHit): string {
    const x = Math.round(point.x - TERRACE.side / 2);
    const z = Math.round(point.z - TERRACE.side / 2);
    const { side, step } = TERRACE;
    const polygon = [
      { x, z },
      { x: x + side, z },
      { x: x + side, z: z + side },
      { x, z: z + side },
    ];
    this.world.flatten({ polygon, height: step * Math.round(point.y / step), edge: 0 });
    return "The ground is level.";
  }

  layPath({ point }: RayHit): string {
    const { world, pathEnd: from } = this;
    const length = from ? Math.hypot(from.x - point.x, from.z - point.z) : 0;
    const isJoined = from && length > 0 && length < PATH.reach;
    const area = isJoined ? { path: [from, point], width: PATH.width } : { ...point, radius: PATH.width / 2 };
    this.pathEnd = point;
    world.smooth({ ...area, keepScatter: true });
    world.paint({ ...area, layer: "gravel" });
    // Paint removes no plants, so the undergrowth on the path is cleared here.
    for (const { id, kind, solidRadius, position } of world.findScatter({
      ...point,
      radius: (isJoined ? length : 0) + PATH.width,
    })) {
      const isSmall = kind === "bush" || (kind === "rock" && solidRadius === 0);
      if (isSmall && distanceToPath(position, isJoined ? from : point, point) < PATH.width / 2 + 0.5)
        world.removeScatter(id);
    }
    return "The path is laid.";
  }

  sow({ point }: RayHit): string {
    this.world.paint({ ...point, radius: SOWN_RADIUS, layer: "grass", edge: 1 });
    return "Grass is sown.";
  }

  /** Plants an oak, or the world's first tree if it has none. */
  plant({ point }: RayHit): string {
    const { world } = this;
    const trees = Object.entries(world.ecology?.species ?? {}).filter(
      ([, { kind }]) => kind !== "bush" && kind !== "rock",
    );
    const [species] = trees.find(([name]) => name === "oak") ?? trees[0] ?? [];
    if (!species) return "This world has no trees to plant.";
    if (world.findScatter({ ...point, radius: 1.5 }).some(({ solidRadius }) => solidRadius > 0))
      return "There is no room for a tree.";
    if (world.heightAt(point.x, point.z) > point.y + 0.5) return "A tree needs open sky.";
    world.addScatter({ species, x: point.x, z: point.z, height: YOUNG_TREE_HEIGHT });
    return "A tree is planted.";
  }

  /** Into a floor it cuts one step down. Into a wall at eye height it carries the floor on. */
  drill(hit: RayHit): string {
    const { point, normal } = hit;
    const floor = Math.round(point.y - (normal.y > 0.7 ? 1 : normal.y < -0.7 ? BLOCK - 1 : BLOCK / 2));
    const { volume } = this.world.carve({ ...blockAt(hit, -1), y: floor + BLOCK / 2, size: [BLOCK, BLOCK, BLOCK] });
    return `Drilled out ${volume.toFixed(0)} m³.`;
  }

  /** Lays a slab, 1 m thick, on a floor or against a wall. */
  laySlab(hit: RayHit): string {
    const top = Math.round(hit.point.y + (hit.normal.y > 0.7 ? 1 : 0.5));
    const { added } = this.world.fill({ ...blockAt(hit, 1), y: top - 0.5, size: [BLOCK, 1, BLOCK] });
    return `Filled in ${added.toFixed(0)} m³.`;
  }
}

/** The middle of the grid's square that lies in front of a surface for a `side` of 1, or behind it for -1. */
function blockAt({ point, normal }: RayHit, side: number): { x: number; z: number } {
  const middleOf = (metres: number): number => (Math.floor(metres / BLOCK) + 0.5) * BLOCK;
  return { x: middleOf(point.x + 0.5 * side * normal.x), z: middleOf(point.z + 0.5 * side * normal.z) };
}

function distanceToPath({ x, z }: Vector, from: Vector, to: Vector): number {
  const east = to.x - from.x;
  const north = to.z - from.z;
  const share = ((x - from.x) * east + (z - from.z) * north) / (east * east + north * north || 1);
  const t = Math.min(Math.max(share, 0), 1);
  return Math.hypot(x - from.x - t * east, z - from.z - t * north);
}
