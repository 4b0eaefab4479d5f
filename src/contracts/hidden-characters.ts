/** What draws nothing, moves other text or passes for a space; newlines and tabs are plain. */
const HIDDEN = /((?![\n\t ])[\p{Cc}\p{Cf}\p{Z}\p{Default_Ignorable_Code_Point}\u2800])/u;

/** What prose has no honest use for: tag characters outside a flag, and overrides of direction. */
export const SMUGGLED =
  /((?<!\u{1F3F4}[\u{E0061}-\u{E007A}]{0,5})[\u{E0000}-\u{E007F}]|[\u202D\u202E])/u;

function codeOf(character: string): string {
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Plain text at the even places, and the code of a hidden character at each odd one. */
export function splitAtHidden(text: string, hidden: RegExp = HIDDEN): string[] {
  return text.split(hidden).map((piece, index) => (index % 2 === 0 ? piece : codeOf(piece)));
}
