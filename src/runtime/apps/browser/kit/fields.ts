// A schema as labelled controls, which give back arguments or say what is wrong with them.
import { isObject, type JsonObject, own } from '../../../json.ts';
import type { Schema } from '../../../types.ts';
import { controlFor, InputFault, isFile } from './controls.ts';
import { type Child, fill, h, icon } from './dom.ts';
import { countOf, labelOf } from './format.ts';

const MAX_DEPTH = 3;
/** Past this many, the optional fields with no value are folded away. */
const FIELDS_AT_FIRST = 8;
const SERVER_CONTROLS = ['_fields', '_pages', '_continue'];

export interface Field {
  node: HTMLElement;
  /** Marks its faults as it reads. */
  read: (isRequired: boolean) => Promise<unknown>;
  /** Marks the field at a dotted path. False if there is none. */
  mark: (path: string, fault: string) => boolean;
}

let lastId = 0;

/** "This, or null" and "this, or an empty string" get the control of the one real alternative. */
function narrowed(schema: Schema): Schema {
  const { anyOf = [], ...beside } = schema;
  const [only, ...others] = anyOf.filter(
    (each) => each.type !== 'null' && each.enum?.join() !== '',
  );
  return only && others.length === 0 ? { ...only, ...beside } : schema;
}

function single(
  name: string,
  path: string,
  schema: Schema,
  given: unknown,
  isRequired: boolean,
): Field {
  const { element, hint, read } = controlFor(name, schema, given);
  const id = `field-${++lastId}`;
  const help = [schema.description, hint].filter(Boolean).join(' ');
  const fault = h('p', { id: `${id}-fault`, class: 'fault' });
  element.id = id;
  element.ariaRequired = String(isRequired);
  element.setAttribute('aria-describedby', `${id}-fault ${id}-help`);
  function setFault(text?: string): void {
    element.ariaInvalid = String(text !== undefined);
    fill(fault, text && `${labelOf(name)} ${text}`);
  }
  let isEdited = false;
  element.addEventListener('input', () => {
    isEdited = true;
    setFault();
  });
  return {
    node: h(
      'div',
      { class: element instanceof HTMLTextAreaElement ? 'field wide' : 'field' },
      h(
        'label',
        { for: id },
        labelOf(name),
        isRequired && h('small', { 'aria-hidden': true }, 'Required'),
      ),
      element,
      fault,
      h('p', { id: `${id}-help`, class: 'help', title: help }, help),
    ),
    async read(isNeeded) {
      setFault();
      try {
        // A control cannot show null or an empty string, so those stay until it is edited.
        const value =
          (await read()) ?? (!isEdited && (given === null || given === '') ? given : undefined);
        if (value === undefined && isNeeded) setFault('is required.');
        return value;
      } catch (error) {
        if (!(error instanceof InputFault)) throw error;
        setFault(error.message);
        return element.value;
      }
    },
    mark(at, text) {
      const isHere = at === path || at.startsWith(`${path}[`) || at.startsWith(`${path}.`);
      if (isHere) setFault(text);
      return isHere;
    },
  };
}

function group(name: string, path: string, schema: Schema, given: unknown, depth: number): Field {
  const values: JsonObject = isObject(given) ? given : {};
  const members = Object.entries(schema.properties ?? {})
    .filter(([key]) => depth > 0 || !SERVER_CONTROLS.includes(key))
    .map(([key, declared]) => {
      const inner = narrowed(declared);
      const isRequired = schema.required?.includes(key) ?? false;
      const [at, value] = [path ? `${path}.${key}` : key, own(values, key)];
      const isGroup =
        Object.keys(inner.properties ?? {}).length > 0 && !isFile(inner) && depth < MAX_DEPTH;
      const field = isGroup
        ? group(key, at, inner, value, depth + 1)
        : single(key, at, inner, value, isRequired);
      return { key, field, isRequired, isMain: isRequired || value !== undefined || at === 'body' };
    });
  const folded = members.length > FIELDS_AT_FIRST ? members.filter(({ isMain }) => !isMain) : [];
  const layOut = (some: typeof members): Child =>
    h(
      'div',
      { class: 'controls' },
      some.map(({ field }) => field.node),
    );
  const content = [
    layOut(members.filter((member) => !folded.includes(member))),
    folded.length > 0 &&
      h(
        'details',
        {},
        h('summary', {}, icon('right'), countOf(folded.length, 'more field')),
        layOut(folded),
      ),
  ];

  async function readAll(isNeeded: boolean): Promise<JsonObject> {
    const read = await Promise.all(
      members.map(async ({ key, field, isRequired }) => [
        key,
        await field.read(isNeeded && isRequired),
      ]),
    );
    // Keys that the schema does not list are kept, but at the top, where the server refuses them.
    const all = Object.entries({ ...(depth > 0 && values), ...Object.fromEntries(read) });
    return Object.fromEntries(all.filter(([, value]) => value !== undefined));
  }
  return {
    node:
      path === '' || path === 'body'
        ? h('div', { class: 'wide' }, content)
        : h('fieldset', { class: 'wide' }, h('legend', {}, labelOf(name)), content),
    async read(isNeeded) {
      // An optional group needs its required fields only once something in it is filled in.
      const isUsed = isNeeded || Object.keys(await readAll(false)).length > 0;
      if (isUsed) return readAll(true);
      return given === null || given === '' ? given : undefined;
    },
    mark: (at, text) => members.some(({ field }) => field.mark(at, text)),
  };
}

export function fieldsFor(schema: Schema, args: JsonObject): Field {
  return group('', '', schema, args, 0);
}
