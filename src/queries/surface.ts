import { groundTemperature } from "../coarse/temperature.js";
import type { CoarseWorld } from "../coarse/world.js";
import { RIVER, WATER_KINDS, type WaterKind, type WaterWindow } from "../detail/water.js";
import type { BiomeName } from "../ecology/biome-table.js";
import type { Habitat } from "../ecology/biomes.js";
import { type GroundLayerName, disturbedShare } from "../ecology/layers.js";
import { Place } from "../ecology/place.js";
import { type GroundSource, Site } from "../ecology/site.js";
import { MEASURE } from "../ecology/where.js";
import { TECTONIC_CONTEXTS, type TectonicContext } from "../geology/contexts.js";
import type { RockName } from "../geology/rocks.js";
import type { Ground } from "../ground/ground.js";
import { paintAt } from "../ground/markings.js";
import { paintedLayerAt } from "../ground/paint.js";
import { nearestNormal } from "../ground/volumes/probes.js";
import { bilinear } from "../math/grid.js";
import { length2 } from "../math/portable.js";
import { normalized, type Vector } from "../math/vector.js";
import { type OreSign, signAbove, signAt } from "./underground.js";

/** The water over a point of the ground. */
export interface Water {
  /** Whether it is `"sea"`, `"lake"` or `"river"`. A feature's pond is a `"lake"`. */
  kind: WaterKind;
  /** The height of its surface, in metres. */
  level: number;
  /** The distance from its surface down to the ground, in metres. */
  depth: number;
  /** The current, in m/s. It is zero in lakes and the sea. */
  flow: Vector;
}

/** What is at one point of the ground, as `surfaceAt` gives it. */
export interface Surface {
  /** The height of the ground in metres, the same as `heightAt` gives. */
  height: number;
  /** The unit normal of the ground's triangle. */
  normal: Vector;
  /** The name of the biome. */
  biome: BiomeName;
  /** The ground layer, painted or natural, that covers most of the ground there. Use it for footsteps and grip. */
  layer: GroundLayerName;
  /** The bedrock at the surface, or under the soil. */
  rock: RockName;
  /** The depth of the soil, in metres. */
  soilDepth: number;
  /** The yearly mean temperature, in °C. */
  temperature: number;
  /** The rainfall, in millimetres a year. */
  rainfall: number;
  /** The tectonic setting, which decides the strata below. */
  context: TectonicContext;
  /** The water over the ground, or null where it is dry. */
  water: Water | null;
  /** A trace of ore that lies up to 40 m below, or null. */
  sign: OreSign | null;
}

/** How many metres past its edge a river's water fills any lower ground, such as a pit dug in its bank. */
export const RIVER_SPILL = 2;
/** The distance from a river, in metres, within which riverside plants grow. */
export const RIVERSIDE = 14;
/** Metres above the water up to which land counts as its shore. */
const SHORE_HEIGHT = 2.2;
/** A surface this many metres or more from the height field belongs to a cave, a carving or a fill. */
const CUT_DEPTH = 0.25;

/** The normal of the height field. */
export function normalAt(ground: Ground, x: number, z: number): Vector {
  const column = Math.floor(x);
  const row = Math.floor(z);
  const southEast = ground.landAt(column + 1, row);
  const northWest = ground.landAt(column, row + 1);
  if (x - column + z - row <= 1) {
    const southWest = ground.landAt(column, row);
    return normalized(southWest - southEast, 1, southWest - northWest);
  }
  const northEast = ground.landAt(column + 1, row + 1);
  return normalized(northWest - northEast, 1, southEast - northEast);
}

/** The climate of ground with the given height and slope, and how it lies to the water at sample `i` of `water`. */
export function habitatAt(
  { map }: CoarseWorld,
  x: number,
  z: number,
  height: number,
  slope: number,
  water: WaterWindow,
  i: number,
): Habitat {
  const { rainfall } = map.layers;
  const above = height - water.level[i];
  const kind = water.kind[i] > 0 ? WATER_KINDS[water.kind[i] - 1] : null;
  return {
    temperature: groundTemperature(map, x, z, height),
    rainfall: bilinear(map, rainfall, x, z),
    elevation: height,
    slope,
    water: above < 0 && kind !== "river" ? kind : null,
    beside: above < SHORE_HEIGHT ? kind : null,
  };
}

/** Makes the `Place` that ecology rules query on a site. It includes the features, but not the player's edits. */
export function placeOn(ground: Ground, site: Site): Place {
  const { built } = ground;
  const { coarse, cover, biomes, layers, strata, tables, deposits } = built.generator;
  return new Place(site, {
    map: coarse.map,
    cover,
    biomeAt({ x, z, height, measures, index }) {
      const isOnSample = site.level > 0 || (Number.isInteger(x) && Number.isInteger(z));
      const [water, i] = isOnSample ? [site.water, index] : [built.water(x, z, 1, 1, RIVERSIDE), 0];
      return biomes.classify(habitatAt(coarse, x, z, height, measures[MEASURE.slope], water, i), x, z);
    },
    rockAt: ({ x, z, height }) => tables.rockNames[strata.sample(x, height, z)],
    signAt: ({ x, z, height }) => signAbove(deposits, x, height, z),
    layerAt: (place) =>
      paintAt(built, place.x, place.z) ??
      layers.at(site.level > 0 ? place : finestPlaceAt(ground, place.x, place.z, false)),
  });
}

/**
 * Makes a `Place` from the cached tile, whose flow and scree are rounded. Rules that name layers use it too, so that
 * they agree with `surfaceAt`.
 */
export function finestPlaceAt(ground: Ground, x: number, z: number, isEdited: boolean): Place {
  const source: GroundSource = {
    window: (region) => ground.tiles.window(region, isEdited),
    water: (...request) => ground.water(...request),
  };
  const place = placeOn(ground, new Site(source, { level: 0, column: Math.floor(x), row: Math.floor(z), side: 1 }));
  place.moveTo(x, z);
  return place;
}

/** The layer that a player has painted at a point, if any. */
export function playersPaintAt({ edits, generator }: Ground, x: number, z: number): GroundLayerName | undefined {
  return generator.layers.names[paintedLayerAt(edits.paint, x, z)];
}

function layerAt(ground: Ground, x: number, z: number, soil: number): GroundLayerName {
  const { edits, generator, built } = ground;
  const kept = 1 - disturbedShare(Math.max(edits.turnedAt("offset", x, z), -edits.turnedAt("deepest", x, z)));
  const paint = playersPaintAt(ground, x, z) ?? (kept > 0.5 && paintAt(built, x, z));
  return paint || generator.layers.at(finestPlaceAt(ground, x, z, true), soil, kept);
}

/** Like `surfaceAt`, for a point on ground that may lie under other ground: in a cave or a carving, or under a fill. */
export function surfaceNear(ground: Ground, { x, y, z }: Vector): Surface {
  if (ground.heightAt(x, z) - y < CUT_DEPTH) return surfaceAt(ground, x, z);
  const normal = Math.abs(ground.landAt(x, z) - y) > CUT_DEPTH && nearestNormal(ground.volumes, { x, y, z });
  return normal ? { ...surfaceAt(ground, x, z, { height: y, normal }), water: null } : surfaceAt(ground, x, z, null);
}

/** `facet` is the surface of a cave, a carving or a fill that replaces the height field there, if any. */
export function surfaceAt(ground: Ground, x: number, z: number, facet = ground.facetAt(x, z)): Surface {
  const { coarse, strata, tables, biomes } = ground.generator;
  const land = ground.landAt(x, z);
  const { height, normal } = facet ?? { height: land, normal: normalAt(ground, x, z) };
  const isCut = Math.abs(height - land) > CUT_DEPTH;
  const soilDepth = isCut ? 0 : ground.soilAt(x, z);
  const near = ground.water(x, z, 1, 1, RIVERSIDE);
  const water =
    near.kind[0] === RIVER && near.riverEdge[0] > RIVER_SPILL ? ground.water(x, z, 1, 1, RIVER_SPILL) : near;
  const habitat = habitatAt(coarse, x, z, height, length2(normal.x, normal.z) / normal.y, near, 0);
  const rock = tables.rockNames[strata.sample(x, height, z)];
  const context = TECTONIC_CONTEXTS[strata.context];
  const level = water.level[0];
  const flow = { x: water.flowX[0], y: 0, z: water.flowZ[0] };
  return {
    height,
    normal,
    biome: biomes.classify(habitat, x, z),
    layer: isCut ? "rock" : layerAt(ground, x, z, soilDepth),
    rock,
    soilDepth,
    temperature: habitat.temperature,
    rainfall: habitat.rainfall,
    context,
    water:
      level > Math.max(height, land)
        ? { kind: WATER_KINDS[water.kind[0] - 1], level, depth: level - height, flow }
        : null,
    sign: signAt(ground, x, height, z),
  };
}
