import * as z from 'zod';
import { defineTool, textResult } from '../../extensions/builtins/built-in.ts';
import type { BuiltIn } from '../../extensions/builtins/built-in.ts';
import type { Store } from '../../store/store.ts';
import { readTodo } from '../context/todo.ts';

const MAX_CHARACTERS = 10_000;
/** A write changes nothing but the chat's own record, so it needs no approval. */
const HARMLESS = { readOnlyHint: true, openWorldHint: false };

export function todoBuiltIn(store: () => Store): BuiltIn {
  /** That of an MCP client, which has no chat to keep it in. */
  let clientList = '';
  const write = defineTool(z.object({ content: z.string().max(MAX_CHARACTERS) }), {
    name: 'todo_write',
    title: 'Update the to-do list',
    description: 'Replaces your whole to-do list. Write "- [ ] open" and "- [x] done".',
    annotations: HARMLESS,
    async run({ content }, { chat }) {
      if (!chat) clientList = content;
      const boxes = content.match(/^[ \t]*(?:[-*+]|\d+\.) \[[ x]\]/gim) ?? [];
      const done = boxes.filter((box) => !box.endsWith(' ]')).length;
      return textResult(boxes.length > 0 ? `${done} of ${boxes.length} done.` : 'Saved.');
    },
  });
  const read = defineTool(z.object({}), {
    name: 'todo_read',
    title: 'Read the to-do list',
    description: 'Gives your to-do list.',
    annotations: HARMLESS,
    run: async (_input, { chat }) =>
      textResult((chat ? await readTodo(store().db, chat.chatId) : clientList) || '[It is empty.]'),
  });
  return {
    instructions:
      'For work of several steps, keep a to-do list and tick it off. It outlasts a summary of the chat.',
    bareNames: false,
    tools: [write, read],
  };
}
