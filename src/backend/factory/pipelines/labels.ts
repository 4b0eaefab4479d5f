import { invalid } from '../../base/errors.ts';
import { oneLine } from '../../base/text.ts';

/** A label goes into titles, logs and terminals, so it is one line with no control character. */
export function labelOf(field: string, text: string): string {
  const label = oneLine(text.toWellFormed().replaceAll(/\p{Cc}/gu, ' '));
  if (label) return label;
  throw invalid(field, `The ${field} has no visible character.`);
}
