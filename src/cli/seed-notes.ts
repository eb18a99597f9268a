// A seed is used as it is, because tidying it would change a world that someone already has.

/** Characters that cannot be seen, or that look like a space. */
const INVISIBLE = /[\p{White_Space}\p{Default_Ignorable_Code_Point}\p{Cc}\u2800]+/gu;
/** These are deliberate between visible characters: a single space, and the joiners of scripts and of emoji. */
const INTENDED_WITHIN = /^[ \u200C\u200D]$/;
/** These choose how an emoji is drawn, so they can be seen. */
const EMOJI_STYLE = /(?<=\p{Extended_Pictographic})[\uFE0F\u{E0020}-\u{E007F}]+|\uFE0F(?=\u20E3)/gu;
const NAMES: Record<string, string | undefined> = {
  " ": "a space",
  "\u00A0": "a no-break space",
  "\t": "a tab",
  "\n": "a line break",
  "\r": "a line break",
};

function nameOf(character: string): string {
  const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
  return `${NAMES[character] ?? "an invisible character"} (U+${code})`;
}

function hiddenCharacters(seed: string): string[] {
  const text = seed.replace(EMOJI_STYLE, "");
  const found = [...text.matchAll(INVISIBLE)].flatMap(({ 0: run, index }) => {
    const end = index === 0 ? "at its start" : index + run.length === text.length ? "at its end" : undefined;
    if (!end && INTENDED_WITHIN.test(run)) return [];
    return Array.from(run, (character) => `${nameOf(character)} ${end ?? "within it"}`);
  });
  return [...new Set(found)];
}

/** Warns of what makes a seed differ from the one that it looks like. */
export function seedNotes(seed: unknown): string[] {
  if (typeof seed !== "string") return [];
  const notes: string[] = [];
  const hidden = hiddenCharacters(seed);
  if (hidden.length > 0)
    notes.push(
      `The seed has ${hidden.join(", and ")}, and was used as it is. Typed as it looks, it makes another world.`,
    );
  if (seed !== seed.normalize())
    notes.push("The seed's accents are stored apart from their letters (NFD). Typed as usual, it makes another world.");
  return notes;
}
