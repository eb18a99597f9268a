import { byId, element } from "../dom.js";

export function dismiss(topic: string): void {
  document.getElementById(`warning-${topic}`)?.remove();
}

/** Unlike a notice, a warning stays until the player closes it, or until another on its topic replaces it. */
export function warn(topic: string, text: string, ...links: { text: string; url: URL }[]): void {
  dismiss(topic);
  const anchors = links.map((link) => element("a", { href: link.url.href }, link.text));
  const close = element("button", { ariaLabel: "Close", onclick: () => dismiss(topic) }, "×");
  const body = element("p", {}, text, " ", ...anchors);
  byId("warnings").append(element("div", { id: `warning-${topic}`, className: "warning panel" }, body, close));
}
