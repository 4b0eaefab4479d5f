// What every view is made of.
import { button, type Child, h, icon } from './dom.ts';
import { isBlank, labelOf, momentOf, plainText } from './format.ts';
import { request } from './host.ts';

const STATE_NAME = /\b(status|state|stage|priority|severity|level)$/i;
const TONES = Object.entries({
  success: /^(active|open|ok|paid|done|won|complete|succe|approved|confirmed|delivered|healthy)/i,
  warning: /^(pending|waiting|draft|paused|review|warn|tentative|medium|unpaid|trial)/i,
  danger: /^(fail|error|cancel|lost|overdue|rejected|blocked|critical|high|urgent|expired)/i,
});

export function isState(value: unknown, key: string): value is string {
  return typeof value === 'string' && value.length <= 24 && STATE_NAME.test(labelOf(key));
}

export function toneOf(state: string): string {
  return TONES.find(([, words]) => words.test(state))?.[0] ?? '';
}

export function badge(state: string): HTMLElement {
  return h('span', { class: `badge ${toneOf(state)}` }, state);
}

function link(url: string): HTMLElement {
  // The host says so itself when it will not open a link.
  const open = (): void => void request('ui/open-link', { url }).catch(() => {});
  return button({ class: 'link', role: 'link' }, open, url);
}

export function valueNode(value: unknown, key: string): Child {
  const text = plainText(value, key);
  if (isBlank(text)) return h('span', { class: 'muted' }, '–');
  if (isState(value, key)) return badge(value);
  if (typeof value === 'string' && /^https?:\/\/\S+$/.test(value)) return link(value);
  return momentOf(value, key) ? h('time', { title: String(value) }, text) : text;
}

export function header(title: string, ...tools: Child[]): HTMLElement {
  return h('header', {}, h('h1', { tabindex: -1 }, title), tools);
}

export function loading(): HTMLElement {
  const bones = [35, 100, 85, 60].map((width) => h('i', { style: `width:${width}%` }));
  return h(
    'div',
    { class: 'loading', role: 'status' },
    h('span', { class: 'unseen' }, 'Loading'),
    bones,
  );
}

export function empty(text = 'Nothing to show. The API returned no items.'): HTMLElement {
  return h('div', { class: 'empty' }, icon('empty'), h('p', {}, text));
}

export function problem(heading: string, text: string, ...actions: Child[]): HTMLElement {
  const words = h('div', {}, h('strong', {}, heading), text && h('p', {}, text), actions);
  return h('div', { class: 'notice danger', role: 'alert' }, icon('alert'), words);
}

export function success(text: string): HTMLElement {
  return h('div', { class: 'notice success', role: 'status' }, icon('done'), h('strong', {}, text));
}

/** A bar that is `share` (0 to 1) of its track. */
export function bar(share: number): HTMLElement {
  const width = Math.max(0, Math.min(share, 1)) * 100 || 0;
  return h('span', { class: 'track' }, h('i', { style: `width:${width}%` }));
}

/** Draws its content when first opened, so that a deep result costs nothing until then. */
export function fold(summary: Child, content: () => Child): HTMLDetailsElement {
  const details = h('details', {}, h('summary', {}, icon('right'), summary));
  details.addEventListener('toggle', () => details.append(h('div', {}, content())), { once: true });
  return details;
}
