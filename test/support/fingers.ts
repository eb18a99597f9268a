import type { CDPSession, Page } from "playwright-core";

type Spot = { x: number; y: number };

/** Touches a page as a touch screen would, with any number of fingers. */
export class Fingers {
  private readonly touches = new Map<number, Spot>();
  private nextId = 0;

  private constructor(
    private readonly page: Page,
    private readonly session: CDPSession,
  ) {}

  static async on(page: Page): Promise<Fingers> {
    return new Fingers(page, await page.context().newCDPSession(page));
  }

  async middleOf(selector: string): Promise<Spot> {
    const { x, y, width, height } = await this.page.locator(selector).boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  }

  /** Resolves to the finger's number. */
  async down(spot: Spot): Promise<number> {
    this.touches.set(++this.nextId, spot);
    await this.send("touchStart");
    return this.nextId;
  }

  async move(finger: number, spot: Spot): Promise<void> {
    this.touches.set(finger, spot);
    await this.send("touchMove");
  }

  async liftAll(): Promise<void> {
    this.touches.clear();
    await this.send("touchEnd");
  }

  async tap(target: string | Spot): Promise<void> {
    const spot = typeof target === "string" ? await this.middleOf(target) : target;
    // Both at once, since a slow frame between them would make it a long press.
    await Promise.all([this.down(spot), this.liftAll()]);
  }

  async drag(from: Spot, dx: number, dy: number): Promise<void> {
    const finger = await this.down(from);
    // A browser holds back the first pixels of a move, in case it is a tap.
    const scale = 1 + 20 / Math.hypot(dx, dy);
    for (const share of [scale / 2, scale, 1])
      await this.move(finger, { x: from.x + share * dx, y: from.y + share * dy });
    await this.liftAll();
  }

  private async send(type: "touchStart" | "touchMove" | "touchEnd"): Promise<void> {
    const touchPoints = [...this.touches].map(([id, spot]) => ({ id, ...spot }));
    await this.session.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
}
