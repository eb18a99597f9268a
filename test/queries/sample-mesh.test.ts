import { type Triangles } from "terrane";
import { expect, test } from "vitest";
import { code, inWood, SMALL, sharedWorld, copyOf } from "../support/worlds.js";

function* facesOf({ positions, indices }: Triangles) {
  for (let first = 0; first < indices.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => [...positions.subarray(3 * indices[first + k], 3 * indices[first + k] + 3)]);
    const [u, v] = [b, c].map((corner) => corner.map((value, axis) => value - a[axis]));
    const [x, y, z] = a.map((value, axis) => (value + b[axis] + c[axis]) / 3);
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    yield { x, y, z, normal };
  }
}

test("a square's triangles are those of heightAt, edits included, and face up", async () => {
  const world = await copyOf(SMALL, { workers: 1 });
  const [x, , z] = world.spawnPoint();
  world.dig({ x: x + 9, z: z + 9, radius: 6, depth: 3 });
  const faces = [...facesOf(await world.sampleMesh({ x, z: Math.floor(z), size: 20 }))];
  expect(faces).toHaveLength(2 * 21 * 20);
  for (const face of faces) {
    expect(face.y).toBeCloseTo(world.heightAt(face.x, face.z), 3);
    expect(face.normal[1]).toBeCloseTo(1, 3);
  }
  world.dispose();
});

test("with scatter it has the outsides of the trunks that rays stop at, until they are felled", async () => {
  const world = await copyOf(SMALL, { workers: 1 });
  const [x, z] = Object.values(inWood(world)).map(Math.floor);
  const solidFaces = async () =>
    [...facesOf(await world.sampleMesh({ x, z, size: 24, scatter: true }))].slice(2 * 24 * 24);
  const found = new Set<number>();
  for (const { normal, ...middle } of await solidFaces()) {
    const length = Math.hypot(...normal);
    if (length < 0.02) continue;
    const [dx, dy, dz] = normal.map((part) => -part / length);
    const from = { x: middle.x - 0.2 * dx, y: middle.y - 0.2 * dy, z: middle.z - 0.2 * dz };
    if (Math.min(from.y, middle.y) < world.heightAt(from.x, from.z) + 0.2) continue;
    const hit = world.raycast(from, { x: dx, y: dy, z: dz }, 0.25, { scatter: true });
    expect(hit?.object).toBeDefined();
    if (hit!.distance > 0.1) found.add(hit!.object!.id);
  }
  const inside = world.findScatter({ x: x + 12, z: z + 12, radius: 12 }).filter(({ height }) => height > 4);
  expect(inside.length).toBeGreaterThan(2);
  expect([...found]).toEqual(expect.arrayContaining(inside.map(({ id }) => id)));
  for (const { id } of world.findScatter({ x, z, radius: 45 })) world.removeScatter(id);
  expect(await solidFaces()).toEqual([]);
  expect(
    world.raycast({ ...inside[0].position, y: 5000 }, { x: 0, y: -1, z: 0 }, undefined, { scatter: true })?.object,
  ).toBeUndefined();
  world.dispose();
});

test("bad arguments are named", async () => {
  const world = await sharedWorld(SMALL);
  await expect(world.sampleMesh({ x: 0, z: 0, size: 2000 })).rejects.toMatchObject(
    code("invalid-argument", /size is 2000/),
  );
  const down = { x: 0, y: -1, z: 0 };
  expect(() => world.raycast(down, down, 1, { trees: true } as never)).toThrow(/options.trees is not known/);
});
