// Decides whether the host makes a guest's edit.
import { messageOf } from "../errors.js";
import type { Box } from "../ground/area.js";
import type { Edit, ScatterObject, World } from "../index.js";
import { report } from "./listeners.js";
import type { GuestLimits } from "./limits.js";
import { changesFeatures } from "./places.js";

export type Allow<Player> = (edit: Edit, player: Player) => boolean | string;

export const allowByDefault: Allow<unknown> = ({ type }) =>
  type === "apply-snapshot" || type.endsWith("feature")
    ? `The host takes no "${type}" from guests, unless its option allow does.`
    : true;

export interface CheckedEdit {
  edit: Edit;
  bounds: Box;
}

const isSnapshot = (edit: unknown): edit is Extract<Edit, { type: "apply-snapshot" }> =>
  (edit as Edit | null)?.type === "apply-snapshot" && typeof (edit as { snapshot: unknown }).snapshot === "string";

/** Each method throws the reason for a refusal. */
export class Rules<Player> {
  private readonly world: World;
  private readonly allow: Allow<Player>;
  private readonly limits: Required<GuestLimits>;

  constructor(world: World, allow: Allow<Player>, limits: Required<GuestLimits>) {
    this.world = world;
    this.allow = allow;
    this.limits = limits;
  }

  /** The checks that need no ground. */
  check(given: unknown, player: Player): CheckedEdit {
    const { editBytes, editSpan } = this.limits;
    if (given === undefined) throw new Error(`The edit takes more than ${editBytes} bytes, which is the host's limit.`);
    // A small snapshot can unpack to a large one, so only one that is allowed is read.
    if (isSnapshot(given)) this.ask(Object.freeze({ type: given.type, snapshot: given.snapshot }), player);
    const { edit, bounds } = this.world.checkEdit(given);
    const span = Math.max(bounds.maxX - bounds.minX, bounds.maxZ - bounds.minZ);
    if (span > editSpan && !changesFeatures(edit, bounds))
      throw new Error(`The edit's bounds are ${Math.ceil(span)} m wide, and the host's limit is ${editSpan} m.`);
    return { edit, bounds };
  }

  /** Call just before the edit is made. Returns the object that it will take away, if it is to take one. */
  admit({ edit, bounds }: CheckedEdit, player: Player): ScatterObject | null {
    if (edit.type !== "apply-snapshot") this.ask(edit, player);
    if (edit.type !== "remove-scatter") return null;
    const near = { x: (bounds.minX + bounds.maxX) / 2, z: (bounds.minZ + bounds.maxZ) / 2, radius: 2 };
    const object = this.world.findScatter(near).find(({ id }) => id === edit.id);
    if (!object) throw new Error("The object is gone already.");
    return object;
  }

  private ask(edit: Edit, player: Player): void {
    let reply: unknown;
    try {
      reply = this.allow(edit, player);
      if (reply instanceof Promise) throw new Error("allow returned a Promise, but must answer at once.");
    } catch (error) {
      report(`the host's allow failed, so an edit was refused: ${messageOf(error)}`, error);
    }
    if (reply !== true)
      throw new Error(typeof reply === "string" && reply ? reply : "The host does not allow the edit.");
  }
}
