import { createWorld, type World, type WorldOptions } from "terrane";
import { drawMap, type MapLayer, type Picture } from "terrane/maps";

const DRAFT_RESOLUTION = 128;
const DRAFT_PIXELS = 384;
const FULL_PIXELS = 1024;
/** Milliseconds that the settings must rest before a draft is started. */
const SETTLE_MS = 60;

export interface PreviewListener {
  onStart(): void;
  onPicture(picture: Picture, world: World, isDraft: boolean): void;
  onError(error: unknown): void;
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

  cancel(): void {
    this.making.abort();
    this.drawing.abort();
  }

  async show(optionsNow: () => WorldOptions): Promise<void> {
    this.cancel();
    this.making = new AbortController();
    const { signal } = this.making;
    this.listener.onStart();
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    try {
      signal.throwIfAborted();
      const options = optionsNow();
      for (const resolution of [DRAFT_RESOLUTION, undefined]) {
        const world = await createWorld({ ...options, resolution, workers: 1, signal });
        this.shown?.world.dispose();
        this.shown = { world, isDraft: resolution !== undefined };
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
}
