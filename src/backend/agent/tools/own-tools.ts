// The agent's own tools. They read only what the chat already holds, so nobody is asked.
import type { JsonObject } from '../../../contracts/common.ts';
import type { Tool } from '../../../contracts/tool.ts';

function ownTool(id: string, description: string, required: string, properties: JsonObject): Tool {
  return {
    id,
    extension: '',
    name: id,
    description,
    inputSchema: { type: 'object', properties, required: [required] },
    annotations: { readOnlyHint: true },
  };
}

export const SEARCH_TOOLS: Tool = ownTool(
  'search_tools',
  'Finds tools and loads the best matches, so that you can call them next.',
  'query',
  { query: { type: 'string', description: 'What you want to do, or the name of a tool.' } },
);

export const READ_SAVED_TEXT: Tool = ownTool(
  'read_saved_text',
  'Reads a page of a result, attachment or message that was too long to show whole.',
  'id',
  {
    id: { type: 'string', description: 'The id given where the text was cut.' },
    offset: { type: 'integer', minimum: 0, description: 'The character to start at.' },
    find: { type: 'string', description: 'Lists the places where this text occurs instead.' },
  },
);

export const FINAL_OUTPUT = 'recipe__final_output';

/** A tool takes an object, so any other answer is wrapped in one. */
function needsWrapping({ type = 'object' }: JsonObject): boolean {
  return type !== 'object';
}

export function finalOutputTool(schema: JsonObject): Tool {
  const description = 'Gives your final answer, and ends your turn. You must call it when done.';
  const tool = ownTool(FINAL_OUTPUT, description, 'answer', { answer: schema });
  return needsWrapping(schema) ? tool : { ...tool, inputSchema: { type: 'object', ...schema } };
}

export function unwrapAnswer(schema: JsonObject, storedArguments: string): unknown {
  const given = JSON.parse(storedArguments) as JsonObject;
  return needsWrapping(schema) ? given.answer : given;
}

export function isOwnTool({
  id,
  extension,
}: Pick<Tool, 'id'> & { extension: string | null }): boolean {
  return !extension && [SEARCH_TOOLS.id, READ_SAVED_TEXT.id, FINAL_OUTPUT].includes(id);
}
