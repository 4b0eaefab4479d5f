// What can be told from a server's list of tools alone.
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import type { TestCheck } from '../../../contracts/evidence.ts';
import { type Data, dataOf, isData, listOf } from './mock/data.ts';
import { checked, ruleCheck, skipped } from './report.ts';
import type { ListedTool } from './session.ts';

/** The limits are those of the strictest providers. */
const TOOL_NAME = /^[\w-]{1,64}$/;
const MAX_TOOLS = 128;
const MAX_DESCRIPTION = 1024;
const BYTES_PER_TOKEN = 3.7;
const WRITING_VERB =
  /^(create|add|update|edit|write|set|delete|remove|destroy|drop|move|send)([_\-A-Z]|$)/;
const DELETING_VERB = /^(delete|destroy|drop)([_\-A-Z]|$)/;

const OPTIONS = { strict: false, validateFormats: false, logger: false } as const;
const dialects: { draft7?: Ajv; latest?: Ajv2020 } = {};

function rule(name: string, tools: ListedTool[], holds: (tool: ListedTool) => unknown): TestCheck {
  return ruleCheck(
    name,
    tools.filter((tool) => !holds(tool)).map((tool) => tool.name),
  );
}

export const soundsLikeWrite = ({ name }: ListedTool): boolean => WRITING_VERB.test(name);

export function nameChecks(tools: ListedTool[]): TestCheck[] {
  const byName = Map.groupBy(tools, ({ name }) => name);
  return [
    rule('Names are up to 64 letters, digits, _ and -', tools, ({ name }) => TOOL_NAME.test(name)),
    rule('No name is used twice', tools, ({ name }) => byName.get(name)?.length === 1),
    rule('Each tool has a description', tools, ({ description }) => description.trim()),
  ];
}

function isValidSchema({ $schema, ...schema }: Data): boolean {
  const dialect = /draft-0/.test(String($schema))
    ? (dialects.draft7 ??= new Ajv(OPTIONS))
    : (dialects.latest ??= new Ajv2020(OPTIONS));
  return dialect.validateSchema(schema) === true;
}

function subschemas(root: Data): Data[] {
  const found = [root];
  for (const { properties, $defs, definitions, items, anyOf, oneOf, allOf } of found) {
    const named = [properties, $defs, definitions].flatMap((each) => Object.values(dataOf(each)));
    found.push(...[named, items, anyOf, oneOf, allOf].flat().filter(isData));
  }
  return found;
}

export function schemaChecks(tools: ListedTool[]): TestCheck[] {
  return [
    rule('Each input is an object', tools, ({ inputSchema }) => inputSchema.type === 'object'),
    rule('Schemas are valid JSON Schema', tools, ({ inputSchema, outputSchema }) =>
      [inputSchema, dataOf(outputSchema)].every(isValidSchema),
    ),
    rule('Required arguments are defined', tools, ({ inputSchema: { required, properties } }) =>
      listOf(required).every((name) => Object.hasOwn(dataOf(properties), String(name))),
    ),
    rule('No input is a union, which providers refuse', tools, ({ inputSchema }) =>
      ['anyOf', 'oneOf', 'allOf'].every((keyword) => !(keyword in inputSchema)),
    ),
    rule('No schema refers to another document', tools, ({ inputSchema }) =>
      subschemas(inputSchema).every(({ $ref = '#' }) => String($ref).startsWith('#')),
    ),
  ];
}

/** `methods` has the HTTP method behind each tool of a build. An audit has only names to go by. */
export function annotationChecks(tools: ListedTool[], methods?: Map<string, string>): TestCheck[] {
  const reads = ({ annotations }: ListedTool): boolean => annotations.readOnlyHint === true;
  const deletes = ({ name }: ListedTool): boolean =>
    methods ? methods.get(name) === 'DELETE' : DELETING_VERB.test(name);
  return [
    rule(
      'Each tool says whether it only reads',
      tools,
      ({ annotations }) => typeof annotations.readOnlyHint === 'boolean',
    ),
    rule(
      'No tool is both read-only and destructive',
      tools.filter(reads),
      ({ annotations }) => annotations.destructiveHint !== true,
    ),
    rule(
      'Tools that delete are destructive',
      tools.filter(deletes),
      (tool) => !reads(tool) && tool.annotations.destructiveHint !== false,
    ),
    ...(methods
      ? []
      : [
          rule(
            'No tool named as a write is read-only',
            tools.filter(reads),
            (tool) => !soundsLikeWrite(tool),
          ),
        ]),
  ];
}

/** `isWaived` when the person asked for every operation as a tool, whatever that costs. */
export function budgetChecks(
  tools: ListedTool[],
  instructions: string | undefined,
  { budget, isWaived }: { budget: number; isWaived?: boolean },
): TestCheck[] {
  const shown = tools.map(({ name, description, inputSchema }) => [name, description, inputSchema]);
  const tokens = Math.ceil(
    Buffer.byteLength(JSON.stringify([instructions, shown])) / BYTES_PER_TOKEN,
  );
  const limited = (name: string, isOver: boolean, figure: string): TestCheck => {
    if (isOver && isWaived) return skipped(name, `${figure} Every tool was asked for.`);
    return { ...checked(name, isOver && figure), detail: figure };
  };
  const [limit, used] = [budget, tokens].map((each) => each.toLocaleString('en-US'));
  return [
    limited(`The tools fit in ${limit} tokens`, tokens > budget, `They take about ${used}.`),
    limited(
      `There are at most ${MAX_TOOLS} tools`,
      tools.length > MAX_TOOLS,
      `There are ${tools.length}.`,
    ),
    rule(
      'Descriptions are at most 1,024 characters',
      tools,
      ({ description }) => description.length <= MAX_DESCRIPTION,
    ),
  ];
}
