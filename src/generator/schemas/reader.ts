import { isObject, type JsonObject } from '../../runtime/json.ts';
import type { Schema } from '../../runtime/types.ts';
import type { Warnings } from '../description.ts';
import { asList, asObject, asProse, asText, asTexts, looksSecret } from '../loose.ts';
import { lookUp, stepsOf } from '../openapi/pointers.ts';
import { readKeywords } from './keywords.ts';
import { merge } from './merge.ts';

/** Schemas that extend each other are read within each other. */
const LONGEST_INHERITANCE = 100;
const ANNOTATIONS = new Set(['description', 'readOnly', 'nullable', 'default']);

/** Reads a document's schemas into the runtime's subset. Each named one is read once, on first use. */
export class SchemaReader {
  readonly #root: JsonObject;
  readonly #warnings: Warnings;
  readonly #names = new Map<unknown, string>();
  readonly #raw = new Map<string, unknown>();
  readonly #read = new Map<string, Schema>();
  readonly #reading: string[] = [];

  constructor(root: JsonObject, warnings: Warnings) {
    this.#root = root;
    this.#warnings = warnings;
  }

  definition = (name: string): Schema => {
    let schema = this.#read.get(name);
    if (!schema) {
      this.#reading.push(name);
      schema = this.read(this.#raw.get(name));
      this.#reading.pop();
      this.#read.set(name, schema);
    }
    return schema;
  };

  /** Follows `ref`. Gives undefined for a schema that is part of its own definition. */
  expand = (schema: Schema): Schema | undefined => {
    let current = schema;
    for (let steps = 0; current.ref !== undefined; steps++) {
      const { ref, ...beside } = current;
      if (this.#reading.includes(ref)) return undefined;
      if (this.#reading.length + steps > LONGEST_INHERITANCE) {
        this.#warnings.add(
          `${ref} is reached through over ${LONGEST_INHERITANCE} other schemas, or only through itself, and is not checked.`,
        );
        return undefined;
      }
      current = { ...this.definition(ref), ...beside };
    }
    return current;
  };

  read(value: unknown): Schema {
    // A type's name in place of a schema has one meaning.
    const raw = typeof value === 'string' ? { type: value } : asObject(value);
    const schema = { ...readKeywords(raw), ...this.#members(raw) };
    const unions = [raw.oneOf, raw.anyOf].map(asList).filter((choices) => choices.length > 0);
    const parts = [
      ...(typeof raw.$ref === 'string' ? [this.#reference(raw.$ref)] : []),
      ...asList(raw.allOf).map((part) => this.read(part)),
      ...unions.map((choices) => this.#union(choices, asObject(raw.discriminator))),
    ];
    if (parts.length === 0) return schema;
    const isNote = (part: Schema): boolean =>
      Object.keys(part).every((key) => ANNOTATIONS.has(key));
    const all = [...parts, schema];
    if (all.filter((part) => !isNote(part)).length <= 1) return Object.assign({}, ...all) as Schema;
    return all.map((part) => this.#asPart(part)).reduce((a, b) => merge(a, b, this.expand));
  }

  /** A parent that lists its children as alternatives must not hand that list down to one of them. */
  #asPart(part: Schema): Schema {
    const whole = this.expand(part) ?? {};
    if (
      part.ref === undefined ||
      !whole.anyOf?.some(({ ref }) => ref && ref === this.#reading.at(-1))
    )
      return whole;
    const { anyOf: _children, ...parent } = whole;
    return parent;
  }

  #reference(ref: string): Schema {
    const target = lookUp(this.#root, ref);
    if (target === undefined) {
      this.#warnings.add(`The $ref ${ref} leads nowhere, so any value is taken there.`);
      return {};
    }
    let name = this.#names.get(target);
    if (name === undefined) {
      const steps = stepsOf(ref).filter((step) => step !== 'schema');
      const stem = (steps.at(-1) ?? '').replace(/[^\w.-]+/g, '_').slice(0, 100) || 'Schema';
      name = this.#raw.has(stem) ? `${stem}~${this.#raw.size}` : stem;
      this.#names.set(target, name);
      this.#raw.set(name, target);
    }
    return { ref: name };
  }

  /** `oneOf` is read as `anyOf`: real alternatives overlap, and the API is the judge of that. */
  #union(choices: unknown[], discriminator: JsonObject): Schema {
    const all = choices.map((choice) => this.#tagged(choice, discriminator));
    const others = all.filter(({ type }) => type !== 'null');
    if (others.length === 0) return { type: 'null' };
    const nullable = others.length < all.length && { nullable: true };
    return { ...(others.length === 1 ? others[0] : { anyOf: others }), ...nullable };
  }

  #tagged(choice: unknown, { propertyName, mapping }: JsonObject): Schema {
    const schema = this.read(choice);
    const { $ref } = asObject(choice);
    const property = asText(propertyName);
    if (!property || typeof $ref !== 'string') return schema;
    const name = stepsOf($ref).at(-1);
    const [tag = name] =
      Object.entries(asObject(mapping)).find(
        ([, to]) => stepsOf(asText(to) ?? '').at(-1) === name,
      ) ?? [];
    return { ...schema, description: asProse(`When ${property} is "${tag}".`) };
  }

  #members(raw: JsonObject): Schema {
    const schema: Schema = {};
    const required = typeof raw.required === 'boolean' ? [] : asTexts(raw.required);
    if (isObject(raw.properties)) {
      const fields = Object.entries(raw.properties).filter(([, each]) => each !== false);
      schema.properties = Object.fromEntries(
        fields.map(([key, each]) => [key, this.named(key, each)]),
      );
      // Draft 3 marked a field itself as required, and people still do.
      required.push(
        ...fields.filter(([, each]) => asObject(each).required === true).map(([key]) => key),
      );
    }
    if (required.length > 0) schema.required = [...new Set(required)];
    const other = raw.additionalProperties;
    if (other === false && !raw.patternProperties && !raw.allOf && !raw.oneOf && !raw.anyOf) {
      schema.additionalProperties = false;
    } else if (isObject(other) && Object.keys(other).length > 0 && !raw.patternProperties) {
      schema.additionalProperties = this.read(other);
    }
    const tuple = Array.isArray(raw.items) && raw.items.length > 1 ? raw.items : raw.prefixItems;
    if (Array.isArray(tuple)) schema.prefixItems = tuple.map((each) => this.read(each));
    if (raw.items && raw.items !== tuple) schema.items = this.read(asList(raw.items)[0]);
    return schema;
  }

  /** The schema of a field or parameter. A default for a secret is somebody's secret. */
  named(name: string, value: unknown): Schema {
    const schema = this.read(value);
    if (typeof schema.default !== 'string' || !looksSecret(name)) return schema;
    const { default: _secret, ...rest } = schema;
    return rest;
  }
}
