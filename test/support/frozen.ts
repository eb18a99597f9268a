import { createHash } from "node:crypto";
import type { World } from "terrane";

const digest = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex").slice(0, 16);

/** What a saved world must answer in every later release. It names each field, so that adding one to a result changes nothing. */
export async function answersOf(world: World): Promise<unknown> {
  const [x, , z] = world.spawnPoint();
  const places = [
    { x, z },
    world.lakes[0].outlet,
    world.rivers[0].points.at(-1) ?? { x, z },
    ...Array.from({ length: 25 }, (_, k) => ({ x: 2300.3 * ((k % 5) - 2), z: 2300.6 * (Math.floor(k / 5) - 2) })),
  ];
  const levels: string[] = [];
  for (const spacing of [64, 16, 4, 1]) {
    for (const place of places.slice(0, 3)) {
      const corner = {
        x: (Math.floor(place.x / spacing) - 100) * spacing,
        z: (Math.floor(place.z / spacing) - 100) * spacing,
      };
      levels.push(digest(new Uint8Array((await world.sampleHeights({ ...corner, spacing, count: 200 })).buffer)));
    }
  }
  const deposits = world
    .findDeposits({ x: 0, z: 0, radius: 8000 })
    .map(({ id, ore, gem, shape, position, grade }) => [
      id,
      ore,
      gem,
      shape,
      position.x,
      position.y,
      position.z,
      grade,
    ]);
  return {
    levels,
    deposits: [deposits.length, digest(JSON.stringify(deposits))],
    scatter: digest(
      world
        .findScatter({ x, z, radius: 300 })
        .map(({ id, kind }) => `${id} ${kind}`)
        .join(),
    ),
    places: places.map((place) => {
      const { layers, ores, soilDepth } = world.columnAt(place.x, place.z, 2200);
      return {
        at: [place.x, place.z].join(),
        height: world.heightAt(place.x, place.z),
        soilDepth,
        rock: layers[0].rock,
        layers: digest(layers.map(({ rock, top }) => `${rock} ${top.toFixed(3)}`).join()),
        ores: ores.map(({ ore, top, bottom }) => `${ore} ${top.toFixed(3)} ${bottom.toFixed(3)}`).join(),
      };
    }),
  };
}
