// The control for one argument: how it shows a value, and how it reads one back.
import { ExactNumber, isObject, parseExact } from '../../../json.ts';
import { numberFault, stringFault } from '../../../schema/scalars.ts';
import type { Schema } from '../../../types.ts';
import { h } from './dom.ts';

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;
const PROSE_NAME = /description|notes?$|message|comment|text$|content$|^body$/i;
const EXAMPLES: Record<string, string> = {
  'date-time': '2026-03-14T09:30:00Z',
  email: 'name@example.com',
  uri: 'https://',
};

/** What was typed cannot be sent. The message ends a sentence that the field's name begins. */
export class InputFault extends Error {}

export interface Control {
  element: HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;
  hint?: string;
  /** Undefined when it is empty. */
  read: () => unknown;
}

const hasType = ({ type }: Schema, name: string): boolean =>
  [type].flat().some((each) => each === name);
const isNumeric = (schema: Schema): boolean =>
  hasType(schema, 'integer') || hasType(schema, 'number');
const isScalar = (schema: Schema): boolean => isNumeric(schema) || hasType(schema, 'string');
export const isFile = ({ properties }: Schema): boolean =>
  Boolean(properties?.base64 && properties.filename);

function scalarFrom(text: string, schema: Schema): unknown {
  if (!isNumeric(schema)) {
    // A pattern is left to the server, which can stop one that runs for ever.
    const wanted = stringFault(text, schema, () => true);
    if (wanted) throw new InputFault(`must be ${wanted}.`);
    return text;
  }
  const digits = text.trim();
  const isWhole = !hasType(schema, 'number');
  const isValid = NUMBER.test(digits) && !(isWhole && digits.includes('.'));
  const wanted = isValid ? numberFault(digits, schema) : isWhole ? 'a whole number' : 'a number';
  if (wanted) throw new InputFault(`must be ${wanted}.`);
  // What a double would round is sent as digits.
  return parseExact(digits) instanceof ExactNumber ? digits : Number(digits);
}

function choiceControl(values: unknown[], given: unknown): Control {
  const nameOf = (value: unknown): string =>
    typeof value === 'boolean' ? (value ? 'Yes' : 'No') : String(value);
  const options = values.map((value, at) =>
    h('option', { value: at, selected: value === given }, nameOf(value)),
  );
  const element = h('select', {}, h('option', { value: '' }, 'Not set'), options);
  return { element, read: () => (element.value ? values[Number(element.value)] : undefined) };
}

function fileControl(given: unknown): Control {
  const element = h('input', { type: 'file' });
  async function read(): Promise<unknown> {
    const file = element.files?.[0];
    if (!file) return given;
    const bytes = new Uint8Array(await file.arrayBuffer());
    return {
      filename: file.name,
      base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')),
    };
  }
  const name = isObject(given) ? given.filename : given;
  return { element, read, hint: name ? `Now: ${name}` : undefined };
}

function textControl(
  element: HTMLInputElement | HTMLTextAreaElement,
  text: string,
  parse: (text: string) => unknown,
  hint?: string,
): Control {
  element.value = text;
  return { element, hint, read: () => (element.value.trim() ? parse(element.value) : undefined) };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(JSON.stringify(parseExact(text)));
  } catch {
    throw new InputFault('must be valid JSON.');
  }
}

export function controlFor(name: string, schema: Schema, given: unknown): Control {
  const { items = {}, format = '' } = schema;
  if (isFile(schema)) return fileControl(given);
  if (schema.enum)
    return choiceControl(
      schema.enum.filter((each) => each !== null),
      given,
    );
  if (hasType(schema, 'boolean')) return choiceControl([true, false], given);
  if (isScalar(schema) && !hasType(schema, 'object') && !hasType(schema, 'array')) {
    const text = typeof given === 'object' && given ? JSON.stringify(given) : String(given ?? '');
    const isProse = !isNumeric(schema) && (PROSE_NAME.test(name) || text.includes('\n'));
    const isDay = format === 'date' && /^(\d{4}-\d\d-\d\d)?$/.test(text);
    const type = format === 'password' ? format : isDay ? 'date' : 'text';
    const placeholder = schema.default === undefined ? EXAMPLES[format] : String(schema.default);
    const element = isProse
      ? h('textarea', { rows: 3 })
      : h('input', { type, placeholder, autocomplete: 'off' });
    return textControl(element, text, (typed) => scalarFrom(typed, schema));
  }
  if (hasType(schema, 'array') && isScalar(items) && !isFile(items)) {
    const parse = (typed: string): unknown =>
      typed
        .split('\n')
        .filter((line) => line.trim())
        .map((line) => scalarFrom(line, items));
    return textControl(
      h('textarea', { rows: 2 }),
      [given ?? []].flat().join('\n'),
      parse,
      'One on each line.',
    );
  }
  const text = given === undefined ? '' : JSON.stringify(given, null, 2);
  return textControl(
    h('textarea', { rows: 3, class: 'code', spellcheck: 'false' }),
    text,
    parseJson,
    'As JSON.',
  );
}
