// Builds a village by a bridge, with the public API alone.
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateCylinder } from "@babylonjs/core/Meshes/Builders/cylinderBuilder.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Point, Vector, World } from "terrane";
import type { Terrain } from "terrane/babylon";
import { buildBridge } from "../../sample-game/bridges.js";
import { best, cellAt, coarseHeight, lighting, ring, type View } from "./view-search.js";

// All of these are in metres.
const ROAD_WIDTH = 5;
const ROAD_REACH = 420;
const VILLAGE_REACH = 130;
const SETBACK = 13;
const PLOT_RADIUS = 7.5;

const distanceBetween = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.z - b.z);

/** A river's middle, between level and open banks, with hills in sight; and the bearing across it. */
function siteIn(world: World): (Vector & { across: number }) | null {
  const sites = world.rivers.flatMap(({ points }) =>
    points.flatMap((point, k) => {
      const next = points[k + 3];
      const isFit = k % 12 === 0 && next && point.width > 6 && point.y > 5;
      return isFit ? [{ ...point, across: Math.atan2(next.x - point.x, point.z - next.z) }] : [];
    }),
  );
  return best(sites, (site) => {
    const rises = (radius: number): number[] =>
      ring(site, radius).map(({ x, z }) => coarseHeight(world, x, z) - site.y);
    const { biome } = cellAt(world, site.x, site.z);
    const hills = Math.min(Math.max(...rises(1800)), 500);
    return hills / 250 - Math.max(...rises(250)) / 25 + 4 * biome.grass - 4 * Math.abs(biome.trees - 0.2);
  });
}

function plainMaterial(scene: Scene, color: Color3): PBRMaterial {
  return Object.assign(new PBRMaterial("paint", scene), { albedoColor: color, metallic: 0, roughness: 0.9 });
}

function buildHouse(scene: Scene, { world, sky }: Terrain, { x, z }: Point, heading: number): void {
  world.addFeature({ area: { x, z, radius: PLOT_RADIUS }, level: true, paint: "dirt", clear: true });
  const walls = CreateBox("walls", { width: 6, height: 3.6, depth: 9 }, scene);
  walls.position.set(x, world.heightAt(x, z) + 1.8, z);
  walls.rotation.y = heading;
  walls.material = plainMaterial(scene, new Color3(0.6, 0.55, 0.45));
  const roof = CreateCylinder("roof", { diameter: 8, height: 10, tessellation: 3 }, scene).convertToFlatShadedMesh();
  roof.parent = walls;
  roof.position.y = 2.7;
  roof.scaling.x = 0.5;
  roof.rotation.set(0, Math.PI / 2, Math.PI / 2);
  roof.material = plainMaterial(scene, new Color3(0.25, 0.07, 0.04));
  sky?.shadows?.addShadowCaster(walls);
}

/** Resolves to a view of it, or to null if the world has no place for one. */
export async function buildVillage(scene: Scene, terrain: Terrain): Promise<View | null> {
  const { world } = terrain;
  const site = siteIn(world);
  if (!site) return null;
  const out = (metres: number, turn = 0): Point => ({
    x: site.x + metres * Math.cos(site.across + turn),
    z: site.z + metres * Math.sin(site.across + turn),
  });
  const roads: Vector[][] = [];
  for (const [from, to] of [
    [out(-ROAD_REACH), out(60)],
    [out(60), out(ROAD_REACH, 0.9)],
    [out(60), out(ROAD_REACH, -0.9)],
  ]) {
    const route = await world.findRoute({ from, to, maxGrade: 0.12 });
    if (!route) continue;
    const { points, bridges } = route;
    world.addFeature({ area: { path: points, width: ROAD_WIDTH }, level: true, paint: "gravel", clear: true });
    for (const [first, last] of bridges) buildBridge(scene, points.slice(first, last + 1), ROAD_WIDTH);
    roads.push(points);
  }
  const houses: Point[] = [];
  const isFree = (plot: Vector): boolean =>
    distanceBetween(plot, site) < VILLAGE_REACH &&
    houses.every((house) => distanceBetween(house, plot) > 3 * PLOT_RADIUS) &&
    roads.flat().every((point) => distanceBetween(point, plot) > SETBACK - 1) &&
    [1, 2].flatMap((k) => ring(plot, k * PLOT_RADIUS)).every(({ x, z }) => !world.surfaceAt(x, z).water);
  for (const points of roads) {
    points.slice(1).forEach(({ x, y, z }, k) => {
      const heading = Math.atan2(x - points[k].x, z - points[k].z);
      const side = k % 2 ? SETBACK : -SETBACK;
      const plot = { x: x + side * Math.cos(heading), y, z: z - side * Math.sin(heading) };
      if (!isFree(plot)) return;
      houses.push(plot);
      buildHouse(scene, terrain, plot, heading);
    });
  }
  const target = { ...out(30), y: site.y + 22 };
  const views = ring({ ...target, y: site.y + 62 }, 165).map((eye) => ({ eye, target }));
  return best(views, (view) => {
    const behind = coarseHeight(world, 11 * target.x - 10 * view.eye.x, 11 * target.z - 10 * view.eye.z);
    return lighting(view) + Math.min(behind - site.y, 400) / 200;
  });
}
