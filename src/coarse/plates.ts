import { COLLISION, RIFT, SPREAD, SUBDUCTION, TECTONIC_CONTEXTS } from "../geology/contexts.js";
import { bilinear, coarsened, fillGrid, type Grid, xOf, zOf } from "../math/grid.js";
import { fbm } from "../math/noise.js";
import { bell, length2, smoothstep } from "../math/portable.js";
import type { Random } from "../math/random.js";
import { resample } from "../math/resample.js";
import { quantize } from "./map.js";
import { boundaryContext, boundaryStress, interiorContext, layOutPlates, type Plate, wrapped } from "./plate-layout.js";
import { type Scale, scaleOf } from "./settings.js";
import type { CoarseWorld } from "./world.js";

/** Plate fields are smooth, so they are worked out on a small grid and stretched. */
const WORKING_RESOLUTION = 128;
const NEAREST = 4;
/** Metres from a trench to its volcanoes, in the default world. */
export const ARC_DISTANCE = 5200;
/** Metres that each context's belt of rock reaches from the boundary, in the default world. */
const BELT_REACH = [0, 7200, 7600, 3600, 3000, 1900, 0];

/** Metres of uplift at `across` metres from a boundary; positive `across` is on the overriding plate. */
function upliftProfile(context: number, across: number, continental: boolean): number {
  const away = Math.abs(across);
  switch (context) {
    case COLLISION:
      return 2200 * smoothstep(11000, 1200, away);
    case SUBDUCTION:
      return (continental ? 1100 : 700) * bell((across - ARC_DISTANCE) / 5000) - 1500 * bell((across + 1700) / 2600);
    case RIFT:
      return 620 * bell(across / 9000) * smoothstep(1700, 3100, away) - 170 * smoothstep(3000, 1500, away);
    case SPREAD:
      return 650 * bell(across / 7000) - 320 * bell(across / 1000);
    default:
      return 330 * bell(across / 3800) - 300 * bell(across / 1000);
  }
}

/** The tectonics of one point at a time, on straight-edged Voronoi plates. */
class PlateProbe {
  plate = 0;
  context = 0;
  crust = 0;
  stress = 0;
  uplift = 0;
  boundaryDistance = 0;
  private readonly ids = new Int32Array(NEAREST + 1);
  private readonly distances = new Float64Array(NEAREST + 1);
  private readonly plates: Plate[];
  private readonly size: number;
  private readonly scale: Scale;

  constructor(plates: Plate[], size: number) {
    this.plates = plates;
    this.size = size;
    this.scale = scaleOf(size);
  }

  private findNearest(x: number, z: number): void {
    const { ids, distances, plates, size } = this;
    distances.fill(Number.POSITIVE_INFINITY);
    for (let id = 0; id < plates.length; id++) {
      const distance = length2(wrapped(plates[id].x - x, size), wrapped(plates[id].z - z, size));
      let slot = NEAREST;
      for (; slot > 0 && distances[slot - 1] > distance; slot--) {
        distances[slot] = distances[slot - 1];
        ids[slot] = ids[slot - 1];
      }
      distances[slot] = distance;
      ids[slot] = id;
    }
  }

  sample(x: number, z: number): void {
    this.findNearest(x, z);
    const { ids, distances, plates, size } = this;
    const { horizontal, vertical } = this.scale;
    const count = Math.min(NEAREST, plates.length);
    let crust = 0;
    let crustWeight = 0;
    let raised = 0;
    let lowered = 0;
    let deepestInBelt = 1;
    this.plate = ids[0];
    this.context = interiorContext(plates[ids[0]]);
    this.stress = 0;
    this.boundaryDistance = size;
    for (let first = 0; first < count; first++) {
      const a = plates[ids[first]];
      const behind = (distances[first] - distances[0]) / horizontal;
      const weight = bell(behind / 9000);
      crust += a.oceanic ? -weight : weight;
      crustWeight += weight;
      // A border counts a little way past its ends, so that belts fade into each other at junctions.
      const presence = bell(behind / 7000);
      for (let second = first + 1; second < count && presence > 0; second++) {
        const b = plates[ids[second]];
        const dx = wrapped(b.x - x, size) - wrapped(a.x - x, size);
        const dz = wrapped(b.z - z, size) - wrapped(a.z - z, size);
        const apart = length2(dx, dz);
        const metres = (distances[second] * distances[second] - distances[first] * distances[first]) / (2 * apart);
        const context = boundaryContext(a, b, dx / apart, dz / apart);
        const stress = boundaryStress(a, b);
        const overrides = a.oceanic === b.oceanic ? ids[first] < ids[second] : b.oceanic;
        const across = (overrides ? metres : -metres) / horizontal;
        const uplift = upliftProfile(context, across, !(a.oceanic && b.oceanic)) * presence * (0.45 + 0.55 * stress);
        if (uplift > 0) raised += uplift * uplift;
        else lowered = Math.min(lowered, uplift);
        this.stress = Math.max(this.stress, stress * presence * bell(across / 9000));
        if (first > 0) continue;
        this.boundaryDistance = Math.min(this.boundaryDistance, metres);
        const intoBelt = Math.abs(across) / (BELT_REACH[context] * (context === SUBDUCTION && !overrides ? 0.3 : 1));
        if (intoBelt < deepestInBelt) {
          deepestInBelt = intoBelt;
          this.context = context;
        }
      }
    }
    this.crust = crust / crustWeight;
    this.uplift = (Math.sqrt(raised) + lowered) * vertical;
  }
}

function plateCount({ settings }: CoarseWorld): number {
  const spans = settings.size / scaleOf(settings.size).horizontal / 65536;
  return ("plates" in settings.landform ? settings.landform.plates : undefined) ?? Math.round(9 * spans * spans);
}

/** Fills the layers plate, context, crust, stress, uplift and boundaryDistance. */
export function platesStage(world: CoarseWorld, random: Random): void {
  const { map, settings } = world;
  const { layers } = map;
  const { horizontal } = scaleOf(settings.size);
  const probe = new PlateProbe(layOutPlates(random, plateCount(world), settings.size), settings.size);
  const working: Grid = coarsened(map, WORKING_RESOLUTION);
  // Warping the ground under the Voronoi diagram bends its edges.
  const [warpX, warpZ] = [0, 1].map(() => {
    const noise = fbm(random, 30000 * horizontal, 4, 0.42);
    return fillGrid(working, (x, z) => noise(x, z) * 5200 * horizontal);
  });

  const smoothLayers = ["crust", "stress", "uplift", "boundaryDistance"] as const;
  const fields = smoothLayers.map(() => new Float32Array(warpX.length));
  const provinces = new Uint16Array(warpX.length);
  for (let i = 0; i < provinces.length; i++) {
    probe.sample(xOf(working, i) + warpX[i], zOf(working, i) + warpZ[i]);
    for (let k = 0; k < fields.length; k++) fields[k][i] = probe[smoothLayers[k]];
    provinces[i] = probe.plate * 8 + probe.context;
  }
  smoothLayers.forEach((name, k) => resample(fields[k], map.resolution, layers[name]));

  for (const layer of [layers.crust, layers.stress]) quantize(layer, 1 / 512);
  quantize(layers.uplift, 1);

  const side = working.resolution;
  const below = (coordinate: number): number =>
    Math.min(Math.floor((coordinate - map.origin) / working.cellSize), side - 2);
  const cornerAt = Int32Array.from({ length: map.resolution }, (_, k) => below(map.origin + k * map.cellSize));
  for (let i = 0; i < layers.plate.length; i++) {
    const corner = cornerAt[Math.floor(i / map.resolution)] * side + cornerAt[i % map.resolution];
    let province = provinces[corner];
    if (
      province !== provinces[corner + 1] ||
      province !== provinces[corner + side] ||
      province !== provinces[corner + side + 1]
    ) {
      const x = xOf(map, i);
      const z = zOf(map, i);
      probe.sample(x + bilinear(working, warpX, x, z), z + bilinear(working, warpZ, x, z));
      province = probe.plate * 8 + probe.context;
    }
    layers.plate[i] = province >> 3;
    layers.context[i] = province & 7;
  }
  if (settings.geology.context) layers.context.fill(TECTONIC_CONTEXTS.indexOf(settings.geology.context));
}
