import type { HeightmapSource } from "../design.js";
import { type HeightmapFiles, loadFiles, storeFiles } from "../heightmap-files.js";
import { type LoadedHeightmap, readFiles } from "../heightmap-reading.js";

/** Caches the designer's heightmap files and their decoded form, since every slider needs it and few change it. */
export class HeightmapCache {
  files: HeightmapFiles | undefined;
  private last: { key: string; reading: LoadedHeightmap } | undefined;
  private stored: { id: string; done: Promise<void> } | undefined;

  /** The last successful read of a file, whatever options have been chosen since. */
  lastOf(source?: HeightmapSource): LoadedHeightmap | undefined {
    return source && this.last?.reading.files.id === source.id ? this.last.reading : undefined;
  }

  async read(source: HeightmapSource): Promise<LoadedHeightmap> {
    const key = JSON.stringify(source);
    if (this.last?.key === key) return this.last.reading;
    const files = this.files?.id === source.id ? this.files : await loadFiles(source);
    this.files ??= files;
    this.last = { key, reading: await readFiles(files, source) };
    return this.last.reading;
  }

  /** Only files that could be read are stored. */
  store({ files }: LoadedHeightmap): Promise<void> {
    if (this.stored?.id !== files.id) {
      const done = storeFiles(files).catch((cause) => {
        this.stored = undefined;
        throw new Error(`The browser could not store the file, which the game and a reload need: ${cause}`, { cause });
      });
      this.stored = { id: files.id, done };
    }
    return this.stored.done;
  }
}
