import { createWorld, TerraneError, type World, type WorldOptions } from "terrane";
import { drawMap, type MapLayer, type Picture } from "terrane/maps";

const DRAFT_RESOLUTION = 128;
const DRAFT_PIXELS = 384;
const FULL_PIXELS = 1024;
/** Milliseconds that the settings must rest before a draft is started. */
const SETTLE_MS = 60;

export interface PreviewListener {
  onPicture(picture: Picture, world: World, isDraft: boolean): void;
  onError(error: unknown): void;
}

/** Throws what `createWorld` would, without making a world. `createWorld` checks its options before its signal. */
export async function checkOptions(options: WorldOptions): Promise<void> {
  try {
    await createWorld({ ...options, workers: 0, signal: AbortSignal.abort() });
  } catch (error) {
    if (!(error instanceof TerraneError && error.code === "aborted")) throw error;
  }
}

/** Shows a quick draft of the latest options, and then the full world. Newer options cancel the work on older ones. */
export class Preview {
  layer: MapLayer = "satellite";
  private shown: { world: World; isDraft: boolean } | undefined;
  private making = new AbortController();
  private drawing = new AbortController();
  private readonly listener: PreviewListener;

  constructor(listener: PreviewListener) {
    this.listener = listener;
  }

  /** Drops the world too, or a change of layer would draw one that the settings no longer describe. */
  cancel(): void {
    this.making.abort();
    this.dropWorld();
  }

  async show(optionsNow: (signal: AbortSignal) => Promise<WorldOptions>): Promise<void> {
    this.cancel();
    this.making = new AbortController();
    const { signal } = this.making;
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    try {
      signal.throwIfAborted();
      const options = await optionsNow(signal);
      const needsDraft = (options.resolution ?? Number.POSITIVE_INFINITY) > DRAFT_RESOLUTION;
      for (const isDraft of needsDraft ? [true, false] : [false]) {
        const resolution = isDraft ? DRAFT_RESOLUTION : options.resolution;
        const world = await createWorld({ ...options, resolution, workers: 1, signal });
        this.dropWorld();
        this.shown = { world, isDraft };
        await this.redraw();
      }
    } catch (error) {
      if (!signal.aborted) this.listener.onError(error);
    }
  }

  async redraw(): Promise<void> {
    if (!this.shown) return;
    this.drawing.abort();
    this.drawing = new AbortController();
    const { signal } = this.drawing;
    const { world, isDraft } = this.shown;
    try {
      const picture = await drawMap(world, { layer: this.layer, width: isDraft ? DRAFT_PIXELS : FULL_PIXELS, signal });
      this.listener.onPicture(picture, world, isDraft);
    } catch (error) {
      if (!signal.aborted) this.listener.onError(error);
    }
  }

  private dropWorld(): void {
    this.drawing.abort();
    this.shown?.world.dispose();
    this.shown = undefined;
  }
}
