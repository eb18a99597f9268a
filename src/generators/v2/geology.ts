import { columnOf, type Formation, FORMATIONS } from "../../geology/columns.js";
import { COLLISION, type TectonicContext } from "../../geology/contexts.js";
import { ORES } from "../../geology/ores.js";
import { ROCKS } from "../../geology/rocks.js";
import { STRUCTURES } from "../../geology/structures.js";
import type { BuiltInGeology } from "../../geology/tables.js";

const SOLUBLE = ["limestone", "marble", "chalk"] as const;

/** Thick hard formations between thick soft ones, which erosion makes into caprocks and hogbacks. Below them, generator 1's. */
// biome-ignore format: a table
const COVERS: Partial<Record<TectonicContext, Formation[]>> = {
  "stable-continental": [
    [70, { limestone: 30, conglomerate: 12 }], [100, { siltstone: 14, sandstone: 20, mudstone: 12, chalk: 9 }],
    [60, { conglomerate: 20, limestone: 24 }], [110, { shale: 16, sandstone: 16, mudstone: 12, limestone: 7 }],
    [50, { limestone: 32, siltstone: 6 }], ...FORMATIONS["stable-continental"].slice(6),
  ],
  "continental-collision": [
    [75, { limestone: 32, quartzite: 14 }], [175, { shale: 26, sandstone: 14, limestone: 6 }],
    [70, { quartzite: 30, limestone: 22 }], [190, { shale: 24, phyllite: 20, sandstone: 12, slate: 8 }],
    [80, { marble: 30, quartzite: 18 }], [150, { phyllite: 24, soapstone: 12, slate: 16, shale: 14 }],
    [100, { marble: 30, schist: 24 }], ...FORMATIONS["continental-collision"].slice(3),
  ],
};

export const GEOLOGY_2: BuiltInGeology = {
  rocks: { ...ROCKS, ...Object.fromEntries(SOLUBLE.map((name) => [name, { ...ROCKS[name], soluble: true }])) },
  ores: ORES,
  columnOf: (context) => columnOf(COVERS[context] ?? FORMATIONS[context]),
  // Folds broad enough for the coarse map to hold a ridge on each limb.
  structures: STRUCTURES.with(COLLISION, {
    ...STRUCTURES[COLLISION],
    follow: 0.85,
    foldHeight: 290,
    foldLength: 3600,
    foldWander: 0.05,
    faultSpacing: 3300,
    faultStep: 60,
  }),
};
