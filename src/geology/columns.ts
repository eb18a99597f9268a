import { hashUnit } from "../math/hash.js";
import type { TectonicContext } from "./contexts.js";
import type { BuiltInRock, RockName } from "./rocks.js";

/** One layer of rock in a column of strata, for the `columns` of {@link GeologyOptions}. */
export interface Bed {
  /** The name of the rock that it is made of. */
  readonly rock: RockName;
  /** Its thickness in whole metres, from 1 to 4,096. From place to place, the bed swells and thins by up to 15%. */
  readonly thickness: number;
}

/** Its thickness in metres, then the rocks that alternate through it, each with its usual bed thickness. */
export type Formation = [thickness: number, beds: Partial<Record<BuiltInRock, number>>];

/** Top first. The last rock goes on down without end. */
// biome-ignore format: a table
export const FORMATIONS: Record<TectonicContext, Formation[]> = {
  "stable-continental": [
    [50, { chalk: 14, limestone: 9 }], [40, { limestone: 30, shale: 7 }], [90, { siltstone: 14, sandstone: 20, mudstone: 10 }],
    [60, { conglomerate: 20, sandstone: 10, limestone: 24 }], [90, { shale: 16, sandstone: 16, mudstone: 12 }],
    [70, { limestone: 32, siltstone: 8 }], [100, { mudstone: 15, sandstone: 22, conglomerate: 14 }],
    [130, { limestone: 26, shale: 16, sandstone: 18 }], [160, { sandstone: 22, shale: 14, limestone: 18, siltstone: 16 }],
    [160, { shale: 20, limestone: 24, sandstone: 20 }], [90, { quartzite: 30, conglomerate: 16 }], [330, { gneiss: 70, schist: 22 }],
    [70, { livingrock: 70 }], [300, { deepslate: 90, gneiss: 40 }], [60, { runestone: 60 }], [40, { aetherstone: 40 }], [1, { granite: 1 }],
  ],
  "continental-collision": [
    [260, { limestone: 32, shale: 16, sandstone: 18 }], [300, { slate: 26, quartzite: 24, phyllite: 20 }],
    [260, { marble: 30, schist: 24, slate: 16 }], [110, { serpentinite: 26, soapstone: 10, schist: 18 }],
    [420, { schist: 30, quartzite: 22, gneiss: 36 }], [480, { gneiss: 44, marble: 16, migmatite: 34 }],
    [70, { crystalrock: 70 }], [260, { migmatite: 80, shadowrock: 30 }], [240, { deepslate: 240 }], [1, { granite: 1 }],
  ],
  "subduction-zone": [
    [200, { andesite: 26, tuff: 14, pumice: 6 }], [130, { rhyolite: 26, obsidian: 6, tuff: 16 }],
    [330, { andesite: 32, conglomerate: 12, basalt: 20, tuff: 14 }], [230, { limestone: 22, shale: 14, andesite: 26 }],
    [380, { schist: 30, basalt: 24, marble: 18 }], [160, { serpentinite: 34, schist: 24 }],
    [70, { bloodstone: 70 }], [300, { diorite: 80, gneiss: 40 }], [80, { dragonrock: 80 }], [1, { diorite: 1 }],
  ],
  "continental-rift": [
    [130, { siltstone: 14, travertine: 9, conglomerate: 16 }], [170, { basalt: 26, tuff: 12, rhyolite: 14 }],
    [300, { sandstone: 26, mudstone: 16, conglomerate: 18 }], [280, { shale: 18, limestone: 26, sandstone: 20 }],
    [200, { basalt: 34, sandstone: 18 }], [420, { gneiss: 70, schist: 26 }], [60, { glowstone: 60 }],
    [200, { gabbro: 200 }], [60, { sunrock: 60 }], [1, { granite: 1 }],
  ],
  "oceanic-spread": [
    [420, { basalt: 34, obsidian: 5, tuff: 9 }], [420, { basalt: 40, gabbro: 26 }], [600, { gabbro: 90, serpentinite: 20 }],
    [60, { glowstone: 60 }], [400, { serpentinite: 400 }], [90, { voidrock: 90 }], [1, { serpentinite: 1 }],
  ],
  "transform-fault": [
    [260, { sandstone: 22, shale: 14, conglomerate: 18 }], [300, { slate: 22, serpentinite: 22, quartzite: 20 }],
    [360, { phyllite: 24, schist: 28, soapstone: 10, marble: 18 }], [480, { gneiss: 50, schist: 24 }],
    [70, { shadowrock: 70 }], [300, { migmatite: 300 }], [60, { runestone: 60 }], [1, { granite: 1 }],
  ],
  "stable-oceanic": [
    [170, { mudstone: 16, chalk: 14, limestone: 18 }], [520, { basalt: 36, tuff: 10, limestone: 10 }],
    [640, { gabbro: 90, basalt: 30 }], [70, { moonstone: 70 }], [400, { serpentinite: 400 }], [80, { voidrock: 80 }], [1, { serpentinite: 1 }],
  ],
};

export function columnOf(formations: Formation[]): Bed[] {
  return formations.flatMap(([total, usual], formation) => {
    const cycle = Object.entries(usual);
    const beds: Bed[] = [];
    for (let laid = 0; laid < total; laid += beds[beds.length - 1].thickness) {
      const [rock, thickness] = cycle[beds.length % cycle.length];
      beds.push({ rock, thickness: Math.ceil(thickness * (0.6 + 0.8 * hashUnit(total, formation, beds.length))) });
    }
    return beds;
  });
}
