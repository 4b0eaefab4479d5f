import { parseDocument } from 'yaml';
import { oneLine } from '../../../base/text.ts';

const FRONT_MATTER = /^\s*---[ \t]*\n([^]*?)\n[ \t]*(?:---|\.\.\.)[ \t]*(?:\n|$)/;

export interface SkillText {
  name: string;
  description: string;
  body: string;
}

/** A field that is missing is empty. */
export function parseSkill(text: string): SkillText {
  const [whole = '', head = ''] = FRONT_MATTER.exec(text) ?? [];
  const document = parseDocument(head, { schema: 'failsafe', prettyErrors: false });
  function field(key: string): string {
    // People write `description: Use when: …`, which is no YAML.
    const loose = new RegExp(
      `^[ \\t]*${key}[ \\t]*:\\s*["'>|-]*(.*(?:\\n[ \\t]+(?!\\w+:).*)*)`,
      'im',
    );
    const parsed = document.errors.length === 0 ? document.get(key) : undefined;
    if (typeof parsed === 'string') return oneLine(parsed);
    return oneLine(loose.exec(head)?.[1]?.replace(/["']\s*$/, '') ?? '');
  }
  const body = text.slice(whole.length).trim();
  return { name: field('name'), description: field('description'), body };
}
