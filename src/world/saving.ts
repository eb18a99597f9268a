// A world's saves. Their code is loaded on demand, since many games never save.
import type { Point } from "../ground/area.js";
import type { Ground } from "../ground/ground.js";
import { allParts, type Part, type Parts, partsBy, subscribeToParts } from "../ground/parts.js";
import type { Bytes } from "../math/bytes.js";
import type { Store } from "../options/store.js";
import type { SavedFeatures } from "../saves/sections.js";
import type { Packer } from "../saves/packer.js";
import type { Loaded, StoreWriter } from "../saves/store-writer.js";

/** Each method takes the world's state before its first await, so that later edits do not reach that save. */
export class Saving {
  private readonly spawn: Point;
  private readonly packer: Packer;
  private loaded: Loaded | undefined;
  private changedParts: (() => Parts) | undefined;
  private readonly unsent: Parts[] = [];
  private writer: StoreWriter | undefined;
  private lastSave: Promise<unknown> = Promise.resolve();

  constructor(spawn: Point, packer: Packer) {
    this.spawn = spawn;
    this.packer = packer;
  }

  /** Call for a world that has just been loaded from a store. */
  continueFrom(ground: Ground, loaded: Loaded): void {
    this.loaded = loaded;
    this.changedParts = subscribeToParts(ground.parts, true);
  }

  /** Without `features`, it leaves out the edits too. */
  async save(ground: Ground, features: SavedFeatures | null): Promise<Bytes> {
    const land = { coarse: ground.generator.coarse, spawn: this.spawn };
    const world = features && { ...land, parts: allParts(ground.parts), features };
    const { encodeLand, encodeSave } = await import("../saves/encode.js");
    return await (world ? encodeSave(world, this.packer) : encodeLand(land, this.packer));
  }

  saveTo(ground: Ground, features: SavedFeatures, store: Store, overwrite: boolean): Promise<void> {
    this.changedParts ??= subscribeToParts(ground.parts, false);
    const parts = this.changedParts();
    const saving = this.lastSave.then(async () => {
      // They wait here in case the code cannot be loaded, as when the player is offline.
      this.unsent.push(parts);
      const { StoreWriter } = await import("../saves/store-writer.js");
      this.writer ??= new StoreWriter(ground.parts, this.packer, this.loaded);
      const unsent = this.unsent.splice(0);
      const changed = unsent.length === 1 ? parts : partsBy((kind) => unsent.flatMap((each): Part[] => each[kind]));
      await this.writer.save(
        { coarse: ground.generator.coarse, spawn: this.spawn, parts: changed, features },
        store,
        overwrite,
      );
    });
    this.lastSave = saving.catch(() => {});
    return saving;
  }
}
