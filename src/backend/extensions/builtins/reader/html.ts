import { convert } from 'html-to-text';
import type { FormatCallback, SelectorDefinition } from 'html-to-text';

const SKIPPED = ['script', 'style', 'noscript', 'template', 'svg', 'img', 'nav', '[hidden]'];

const heading: FormatCallback = (element, walk, builder) => {
  builder.openBlock({ leadingLineBreaks: 2 });
  builder.addInline(`${'#'.repeat(Number(element.name?.slice(1)))} `);
  walk(element.children, builder);
  builder.closeBlock({ trailingLineBreaks: 2 });
};

const link =
  (base: string | undefined): FormatCallback =>
  (element, walk, builder) => {
    walk(element.children, builder);
    const href = String(element.attribs?.href ?? '#');
    const url = href.startsWith('#') ? null : URL.parse(href, base);
    if (url && /^(https?|mailto):$/.test(url.protocol)) builder.addInline(` <${url.href}>`);
  };

const SELECTORS: SelectorDefinition[] = [
  ...SKIPPED.map((selector) => ({ selector, format: 'skip' })),
  ...[1, 2, 3, 4, 5, 6].map((level) => ({ selector: `h${level}`, format: 'marked' })),
  { selector: 'a', format: 'link' },
  // A line for each row. Padding the columns would cost the model many tokens.
  { selector: 'tr', format: 'block', options: { leadingLineBreaks: 1, trailingLineBreaks: 1 } },
  ...['td', 'th'].flatMap((cell) => [
    { selector: cell, format: 'inlineSurround', options: { prefix: '| ', suffix: ' ' } },
    { selector: `${cell} > p`, format: 'inlineSurround', options: { prefix: '', suffix: ' ' } },
  ]),
];

/** With its headings, lists, tables and the addresses of its links. */
export function textOfHtml(html: string, url?: string): string {
  const text = convert(html, {
    wordwrap: false,
    selectors: SELECTORS,
    formatters: { marked: heading, link: link(url) },
    limits: { maxDepth: 200 },
  });
  return text
    .split('\n')
    .map((line) => (line.startsWith('| ') ? line.replaceAll('  |', ' |') : line).trimEnd())
    .join('\n')
    .replaceAll(/\n{3,}/g, '\n\n')
    .trim();
}
