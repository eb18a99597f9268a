// The host's world, cut into regions that each have a version. A guest needs no history, only the regions that it lacks.
import type { Box } from "../ground/area.js";
import type { Point, World } from "../index.js";
import { fromHost } from "./messages.js";
import { areaOfRegion, REGION_SIDE, regionKey } from "./places.js";
import type { Encoded } from "./stream.js";

/** Its x and z are those of its south-west corner. */
export interface Region extends Point {
  /** The world's version when it last changed. At 0 it had no edits, which is how every guest starts. */
  version: number;
  /** Its snapshot, kept for the next guest. */
  message?: Encoded;
}

/** A snapshot covers a border, so this area gives all of a region and only the first row of its neighbours. */
const SNAPSHOT_MARGIN = -1.5;

export class Regions {
  /** It rises with every edit. */
  version = 1;
  featuresVersion = 1;
  private readonly world: World;
  /** Every region that has held edits in this epoch. */
  private readonly regions = new Map<number, Region>();
  private features: Encoded | undefined;

  constructor(world: World) {
    this.world = world;
    for (const corner of world.editedSquares()) this.at(corner).version = this.version;
  }

  get all(): Region[] {
    return [...this.regions.values()];
  }

  at({ x, z }: Point): Region {
    const region = this.regions.get(regionKey({ x, z })) ?? { x, z, version: 0 };
    this.regions.set(regionKey(region), region);
    return region;
  }

  /** It loops over the box or over the regions, whichever has fewer. */
  within({ minX, minZ, maxX, maxZ }: Box): Region[] {
    const [west, south, east, north] = [minX, minZ, maxX, maxZ].map((at) => Math.floor(at / REGION_SIDE) * REGION_SIDE);
    if (((east - west) * (north - south)) / (REGION_SIDE * REGION_SIDE) > this.regions.size)
      return this.all.filter(({ x, z }) => x >= west && x <= east && z >= south && z <= north);
    const found: Region[] = [];
    for (let z = south; z <= north; z += REGION_SIDE) {
      for (let x = west; x <= east; x += REGION_SIDE) {
        const region = this.regions.get(regionKey({ x, z }));
        if (region) found.push(region);
      }
    }
    return found;
  }

  /** Call after an edit. */
  advance(changed: readonly Region[], haveFeaturesChanged: boolean): void {
    this.version++;
    for (const region of changed) {
      region.version = this.version;
      const { x, z } = region;
      const around = { minX: x - 1, minZ: z - 1, maxX: x + REGION_SIDE, maxZ: z + REGION_SIDE };
      for (const neighbour of this.within(around)) neighbour.message = undefined;
    }
    if (!haveFeaturesChanged) return;
    this.featuresVersion = this.version;
    this.features = undefined;
  }

  messageOf(region: Region): Encoded {
    const { x, z } = region;
    region.message ??= fromHost({ type: "region", x, z }, this.world.snapshot(areaOfRegion(region, SNAPSHOT_MARGIN)));
    return region.message;
  }

  featuresMessage(): Encoded {
    this.features ??= fromHost({ type: "features" }, this.world.snapshot("features"));
    return this.features;
  }
}
