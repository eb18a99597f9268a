import { type Command, outOf } from "./command.js";

export const bakeCommand: Command = {
  summary: "write a save that loadWorld opens without the coarse pass",
  example: "--generator 2 --seed 42 --landform island -o island.terrane",
  flags: { out: ["FILE", "the save to write"] },
  prepare(flags) {
    const file = outOf(flags);
    return async (world) => {
      const bytes = await world.save();
      const { seed, size, rivers, lakes } = world;
      return {
        text: `Wrote ${file}: a world of ${Math.round(size)} m a side, in ${(bytes.length / 1e6).toFixed(2)} MB.`,
        data: { file, bytes: bytes.length, seed, size, rivers: rivers.length, lakes: lakes.length },
        files: [[file, bytes]],
      };
    };
  },
};
