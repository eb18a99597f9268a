import { type Form, FORMS } from "../../ecology/tables.js";
import { SPRITES } from "./atlases.js";
import { type ModelMesh, ModelBuilder } from "./model.js";
import { cactus, type Crown, leafyTree, palm, treeWithRoots, spruce, weepingTree, youngCrown } from "./trees.js";
import { log, rosette, stone, stump, taro, tussock } from "./undergrowth.js";

const { leaves, smallLeaves, glossyLeaves, greyLeaves, leaflets, tufts, bark, paleBark, birchBark, redBark } = SPRITES;

// biome-ignore format: a table
const CROWNS = {
  oak:      { aspect: 0.95, fork: 0.22, leader: 0.55, trunk: 0.025, gnarl: 0.05, base: 0.2,  taper: 0.05, lobes: 24, lobeRadius: 0.115, squash: 0.8,  leaves, bark },
  beech:    { aspect: 0.66, fork: 0.3,  leader: 0.78, trunk: 0.016, gnarl: 0.015, base: 0.24, taper: 0.2,  lobes: 24, lobeRadius: 0.098, squash: 0.7,  leaves: smallLeaves, bark: paleBark },
  birch:    { aspect: 0.52, fork: 0.28, leader: 0.88, trunk: 0.0105, gnarl: 0.035, base: 0.27, taper: 0.3, lobes: 18, lobeRadius: 0.08,  squash: 1.35, leaves: smallLeaves, bark: birchBark },
  willow:   { aspect: 0.95, fork: 0.2,  leader: 0.45, trunk: 0.03,  gnarl: 0.1,  base: 0.42, taper: 0.1,  lobes: 15, lobeRadius: 0.12,  squash: 0.8,  leaves: greyLeaves, bark },
  pine:     { aspect: 0.48, fork: 0.52, leader: 0.92, trunk: 0.014, gnarl: 0.02, base: 0.52, taper: 0.25, lobes: 17, lobeRadius: 0.078, squash: 0.55, leaves: tufts, bark: redBark },
  olive:    { aspect: 1.15, fork: 0.2,  leader: 0.42, trunk: 0.036, gnarl: 0.16, base: 0.26, taper: 0,    lobes: 15, lobeRadius: 0.16,  squash: 0.85, leaves: greyLeaves, bark },
  acacia:   { aspect: 1.4,  fork: 0.27, leader: 0.42, trunk: 0.026, gnarl: 0.1,  base: 0.7,  taper: -0.1, lobes: 15, lobeRadius: 0.17,  squash: 0.35, leaves: leaflets, bark },
  fig:      { aspect: 0.8,  fork: 0.4,  leader: 0.72, trunk: 0.017, gnarl: 0.03, base: 0.42, taper: 0,    lobes: 20, lobeRadius: 0.115, squash: 0.7,  leaves: glossyLeaves, bark: paleBark },
  giant:    { aspect: 0.75, fork: 0.62, leader: 0.8,  trunk: 0.021, gnarl: 0.008, base: 0.7, taper: 0.05, lobes: 24, lobeRadius: 0.085, squash: 0.55, leaves: glossyLeaves, bark: paleBark },
  mangrove: { aspect: 1.15, fork: 0.34, leader: 0.55, trunk: 0.022, gnarl: 0.07, base: 0.36, taper: 0,    lobes: 14, lobeRadius: 0.17,  squash: 0.75, leaves: glossyLeaves, bark: redBark },
  snag:     { aspect: 0.55, fork: 0.35, leader: 0.95, trunk: 0.02,  gnarl: 0.05, base: 0.4,  taper: 0.3,  lobes: 9,  lobeRadius: 0.05,  squash: 1,    leaves: null, bark: paleBark },
  shrub:    { aspect: 1.3,  fork: 0,    leader: 0,    trunk: 0,     gnarl: 0,    base: -0.2, taper: 0.1,  lobes: 10, lobeRadius: 0.25,  squash: 1,    leaves: smallLeaves, bark },
  sage:     { aspect: 1.6,  fork: 0,    leader: 0,    trunk: 0,     gnarl: 0,    base: -0.25, taper: 0.1, lobes: 6,  lobeRadius: 0.36,  squash: 0.9,  leaves: greyLeaves, bark },
} satisfies Record<string, Crown>;

/** A form's usual width divided by its height, and the function that builds its mesh. */
type FormBuilder = [aspect: number, build: (builder: ModelBuilder, isYoung: boolean) => void];

const fromCrown = (crown: Crown, build = leafyTree): FormBuilder => [
  crown.aspect,
  (builder, isYoung) => build(isYoung && crown.fork > 0 ? youngCrown(crown) : crown, builder),
];

const FORM_BUILDERS: Record<Form, FormBuilder> = {
  oak: fromCrown(CROWNS.oak),
  beech: fromCrown(CROWNS.beech),
  birch: fromCrown(CROWNS.birch),
  willow: fromCrown(CROWNS.willow, weepingTree),
  spruce: [0.42, spruce],
  pine: fromCrown(CROWNS.pine),
  olive: fromCrown(CROWNS.olive),
  acacia: fromCrown(CROWNS.acacia),
  palm: [0.64, palm],
  fig: fromCrown(CROWNS.fig),
  giant: [CROWNS.giant.aspect, treeWithRoots(CROWNS.giant, 7, 0.12, 0.075, 0.55)],
  mangrove: [CROWNS.mangrove.aspect, treeWithRoots(CROWNS.mangrove, 15, 0.26, 0.27, 0.38)],
  cactus: [0.36, cactus],
  snag: fromCrown(CROWNS.snag),
  shrub: fromCrown(CROWNS.shrub),
  sage: fromCrown(CROWNS.sage),
  fern: [2.1, rosette(SPRITES.fern, 12, 1.35, 0.24, 0.36)],
  heather: [2.6, tussock(SPRITES.heather, 15, 1.05, 0.55)],
  reeds: [0.95, tussock(SPRITES.reeds, 8, 0.36, 0.26)],
  agave: [1.5, rosette(SPRITES.blade, 24, 0.95, 0.1, 0.02)],
  taro: [1.35, taro],
  log: [10, log],
  stump: [1.3, stump],
  stone: [1, stone(15, 0.2, 0.5)],
  block: [1, stone(8, 0.38, 0.08)],
};

/** Builds the two levels of detail of a form: the full mesh, and a simpler one for the middle distance. */
export function lodMeshesOf(form: Form, isYoung: boolean): [near: ModelMesh, middle: ModelMesh] {
  const [aspect, build] = FORM_BUILDERS[form];
  const meshOf = (isNear: boolean): ModelMesh => {
    const builder = new ModelBuilder(aspect, isNear, 2 * FORMS.indexOf(form) + Number(isYoung));
    build(builder, isYoung);
    const { positions, normals, uvs, colors, indices, isOneSided } = builder.mesh;
    return {
      positions: new Float32Array(positions),
      normals: new Float32Array(normals),
      uvs: new Float32Array(uvs),
      colors: new Float32Array(colors),
      indices: new Uint16Array(indices),
      isOneSided,
    };
  };
  return [meshOf(true), meshOf(false)];
}
