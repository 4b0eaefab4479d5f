/** Tag characters spell text that only a model sees. The flags of England, Scotland and Wales stay. */
const TAGS = /(\u{1F3F4}[\u{E0061}-\u{E007A}]{5}\u{E007F})|[\u{E0000}-\u{E007F}]+/gu;
/** A run of these can encode text too. One or two have honest uses. */
const INVISIBLE_RUN = /(?:[\u200B-\u200F\u2060-\u2064\uFEFF]|\p{Variation_Selector}){6,}/gu;

/** For all that a model reads. */
export function withoutHiddenText(text: string): string {
  return text.replaceAll(TAGS, '$1').replaceAll(INVISIBLE_RUN, '');
}
