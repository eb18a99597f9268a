import { TerraneError } from "terrane";
import { element, messageOf } from "../dom.js";

const fieldsIn = (scope: string): Map<string | undefined, HTMLElement> =>
  new Map([...document.querySelectorAll<HTMLElement>(`${scope} [data-field]`)].map((at) => [at.dataset.field, at]));

/** Finds the field that an error is about. Terrane's messages name options, with the most specific one last. */
function fieldFor(error: unknown, edited: string | undefined, fallback: string): HTMLElement | undefined {
  const isOption = error instanceof TerraneError && error.code === "invalid-option";
  const inScope = fieldsIn(isOption ? "#settings" : "#reading");
  const message = messageOf(error);
  // This kind of message lists every valid key, so its words say nothing.
  const isUnknownKey = message.includes(" is not known.");
  const named = isUnknownKey ? [] : message.split(/\W+/).filter((word) => inScope.has(word));
  const exact = named.filter((name) => name !== "landform" || !message.startsWith("options.landform.heights"));
  const all = fieldsIn("body");
  const name = edited && exact.includes(edited) ? edited : (exact.at(-1) ?? edited);
  return all.get(name) ?? all.get(isUnknownKey ? "reset" : fallback);
}

/** Shows one error, under the field that it is about. */
export class FieldError {
  private readonly note = element("p", { id: "error", className: "error", role: "alert" });
  private shown: { error: unknown; cause: string | undefined } | undefined;

  /**
   * `edited` is the field that was changed last. It is blamed only if the design was valid before, or if it is a new
   * file.
   */
  show(error: unknown, edited: string | undefined, fallback: string): void {
    const before = this.shown;
    const cause = before && edited !== "file" ? before.cause : edited;
    const field = fieldFor(error, cause, fallback);
    this.clear();
    this.shown = { error, cause };
    this.note.textContent = messageOf(error);
    field?.after(this.note);
    field?.querySelector("input, select")?.setAttribute("aria-invalid", "true");
    field?.closest("details")?.setAttribute("open", "");
    // A repeated error must not scroll the page away from another field.
    if (!before || messageOf(before.error) !== messageOf(error)) this.note.scrollIntoView({ block: "nearest" });
  }

  clear(): void {
    this.shown = undefined;
    this.note.remove();
    document.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
  }
}
