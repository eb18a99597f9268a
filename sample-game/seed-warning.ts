/** The last is the blank of Braille, which Unicode counts as a symbol. */
const INVISIBLE = /^[\p{White_Space}\p{Default_Ignorable_Code_Point}\p{Cc}\u2800]/u;
/** One character, or an emoji with its variation selector or tags. */
const CHARACTER = /\p{Extended_Pictographic}(?:\uFE0F|[\u{E0020}-\u{E007F}]+)|.\uFE0F\u20E3|./gsu;
/** These are intended between visible characters: a space, and the joiners of scripts and emoji. */
const ALLOWED_INSIDE = /^(?: |\u200C|\u200D)$/;
const LOOKS_LIKE_A_SPACE = /^[\p{Zs}\t\u2800]$/u;
const NAMES: Record<string, string> = {
  " ": "a space",
  "\u00A0": "a no-break space",
  "\t": "a tab",
  "\n": "a line break",
  "\r": "a line break",
};

function nameOf(character: string): string {
  const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
  return NAMES[character] ?? `an invisible character (U+${code})`;
}

/**
 * Every character of a seed counts, and the pages never drop one, or a shared seed would change its world. This warns
 * about characters that a person cannot see, and gives the seed without them.
 */
export function seedWarning(seed: string): { text: string; visibleSeed: string } | undefined {
  const characters = [...seed.matchAll(CHARACTER)].map(([character]) => character);
  const isVisible = (character: string): boolean => !INVISIBLE.test(character);
  const first = characters.findIndex(isVisible);
  const last = characters.findLastIndex(isVisible);
  const middle = characters.slice(first, last + 1);
  const isHidden = (character: string): boolean => !isVisible(character) && !ALLOWED_INSIDE.test(character);
  const visibleFormOf = (character: string): string => (LOOKS_LIKE_A_SPACE.test(character) ? " " : "");
  const visibleSeed = middle
    .map((character) => (isHidden(character) ? visibleFormOf(character) : character))
    .join("")
    .normalize();
  if (visibleSeed === seed) return undefined;
  const hidden = middle.find(isHidden);
  const faults = [
    first !== 0 && `starts with ${nameOf(characters[0])}`,
    hidden && `holds ${nameOf(hidden)}`,
    first >= 0 && last < characters.length - 1 && `ends with ${nameOf(characters[characters.length - 1])}`,
  ].filter(Boolean);
  // With none of those, it differs from its normal form.
  const fault = faults.join(" and ") || "has accents or letters that are stored in an unusual way";
  return { text: `The seed ${fault}, so it gives another world than "${visibleSeed}".`, visibleSeed };
}
