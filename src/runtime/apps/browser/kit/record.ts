// One record's fields, for the detail card and for any item that is opened.
import { isObject, type JsonObject } from '../../../json.ts';
import { button, type Child, h, icon } from './dom.ts';
import { countOf, isBlank, labelOf, titleKeyOf, titleOf } from './format.ts';
import { badge, fold, header, isState, valueNode } from './parts.ts';

const FIELDS_AT_FIRST = 12;
const LONG_TEXT = 60;

type Field = [key: string, value: unknown];

function isNested(value: unknown): boolean {
  return Array.isArray(value)
    ? value.some(isObject)
    : isObject(value) && Object.keys(value).length > 0;
}

function fieldList(fields: Field[]): Child {
  const items = fields.map(([key, value]) =>
    h(
      'div',
      { class: String(value).length > LONG_TEXT && 'wide' },
      h('dt', {}, labelOf(key)),
      h('dd', {}, valueNode(value, key)),
    ),
  );
  return items.length > 0 && h('dl', { class: 'fields' }, items);
}

function nested(label: string, value: unknown): Child {
  if (Array.isArray(value)) {
    const items = (): Child => value.map((each, at) => nested(String(at + 1), each));
    return fold([label, h('span', { class: 'muted' }, countOf(value.length, 'item'))], items);
  }
  if (!isObject(value)) return fieldList([[label, value]]);
  return fold([label, h('span', { class: 'muted' }, titleOf(value))], () => fieldsOf(value));
}

export function fieldsOf(record: JsonObject, shownElsewhere: (string | undefined)[] = []): Child {
  const all = Object.entries(record).filter(([key]) => !shownElsewhere.includes(key));
  const flat = all.filter(([, value]) => !isNested(value));
  // Empty fields, flags and addresses say least, so they are the first to be folded away.
  const isMinor = ([, value]: Field): number =>
    Number(isBlank(value) || typeof value === 'boolean' || String(value).startsWith('http'));
  if (flat.length > FIELDS_AT_FIRST) flat.sort((a, b) => isMinor(a) - isMinor(b));
  const rest = flat.splice(FIELDS_AT_FIRST);
  return [
    fieldList(flat),
    all.map(([key, value]) => isNested(value) && nested(labelOf(key), value)),
    rest.length > 0 && fold(countOf(rest.length, 'more field'), () => fieldList(rest)),
  ];
}

export function card(record: JsonObject, fallbackTitle: string): Child {
  const key = titleKeyOf(record);
  const title = titleOf(record);
  const isHeading = title !== undefined && title.length <= 120 && key?.toLowerCase() !== 'id';
  const [stateKey, state] =
    Object.entries(record).find(([name, value]) => value && isState(value, name)) ?? [];
  const top = header(isHeading ? title : fallbackTitle, stateKey && badge(String(state)));
  top.classList.add('lead');
  return [top, fieldsOf(record, [isHeading ? key : undefined, stateKey])];
}

/** A button that shows a record in the view's place, until Back or Escape. */
export function opener(record: JsonObject, className: string, ...children: Child[]): HTMLElement {
  function open(): void {
    const view = made.closest('main');
    if (!view) return;
    const close = (): void => {
      sheet.remove();
      view.hidden = false;
      made.focus();
    };
    const back = button({ class: 'quiet back' }, close, icon('left'), 'Back');
    const sheet = h('main', {}, back, card(record, 'Details'));
    sheet.addEventListener('keydown', ({ key }) => key === 'Escape' && close());
    view.hidden = true;
    view.after(sheet);
    back.focus();
  }
  const made = button({ class: className }, open, children);
  return made;
}
