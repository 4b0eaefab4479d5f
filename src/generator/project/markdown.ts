// Text from a description stays text: it cannot start a link, a tag, a heading or a table's cell.

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ').trim();

export function prose(text: string): string {
  return oneLine(text)
    .replace(/[\\`*[\]|~!]|(?<![a-z\d])_|_(?![a-z\d])|^[#+=-]|(?<=^\d+)[.)](?= )/gi, '\\$&')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
}

export function code(text: string): string {
  const safe = oneLine(text).replaceAll('`', "'").replaceAll('|', '\\|');
  return `\`${safe.replace(/<(?=[a-z/!])/gi, '‹') || ' '}\``;
}

export function table(heading: string[], rows: string[][]): string {
  return [heading, heading.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

export function page(...blocks: (string | false | undefined)[]): string {
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
