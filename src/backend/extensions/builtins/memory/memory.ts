import * as z from 'zod';
import { messageOf } from '../../../base/errors.ts';
import { oneLine, shorten } from '../../../base/text.ts';
import { defineTool, textResult } from '../built-in.ts';
import type { BuiltIn, Workplace } from '../built-in.ts';
import { categoriesFor, changeMemories, readMemories } from './memory-files.ts';
import type { Shelf } from './memory-files.ts';

const MAX_BRIEFING = 8000;
const CHANGES = { readOnlyHint: false, idempotentHint: true, openWorldHint: false };

const Where = z.object({
  category: z.string().trim().min(1),
  is_global: z.boolean().describe('True for every chat, false for this folder alone.'),
});

function shelfOf({ cwd, paths }: Workplace, isGlobal: boolean): Shelf {
  return { cwd, paths, isGlobal };
}

async function listed(shelf: Shelf, wanted: string): Promise<string> {
  const sections: string[] = [];
  for (const category of categoriesFor(shelf, wanted)) {
    const memories = await readMemories(shelf, category).catch((error: unknown) => {
      if (wanted !== '*') throw error;
      return [`[${messageOf(error)}]`];
    });
    if (memories.length > 0) sections.push(`### ${category}\n${memories.join('\n\n')}`);
  }
  return sections.join('\n\n');
}

/** A blank line would end the memory. */
function asOneMemory(text: string): string {
  return text.trim().replaceAll(/\s*[\r\n]\s*[\r\n]|\r\n?/g, '\n');
}

const remember = defineTool(
  Where.extend({
    data: z.string().trim().min(1).max(10_000),
    tags: z.array(z.string()).optional(),
  }),
  {
    name: 'remember_memory',
    title: 'Remember something',
    description: 'Saves a fact or a preference for later chats.',
    annotations: { ...CHANGES, destructiveHint: false },
    async run({ category, is_global, data, tags = [] }, run) {
      const tagLine = oneLine(tags.join(' '));
      const memory = `${tagLine && `# ${tagLine}\n`}${asOneMemory(data)}`;
      await changeMemories(shelfOf(run, is_global), category, (all) =>
        all.includes(memory) ? all : [...all, memory],
      );
      return textResult(`Remembered under ${category}.`);
    },
  },
);

const retrieve = defineTool(Where, {
  name: 'retrieve_memories',
  title: 'Read memories',
  description: 'Gives the memories of a category, or of all for "*".',
  annotations: { readOnlyHint: true, openWorldHint: false },
  run: async ({ category, is_global }, run) =>
    textResult((await listed(shelfOf(run, is_global), category)) || '[There are none.]'),
});

const removeCategory = defineTool(Where, {
  name: 'remove_memory_category',
  title: 'Forget a category of memories',
  description: 'Removes the memories of a category, or of all for "*".',
  annotations: { ...CHANGES, destructiveHint: true },
  async run({ category, is_global }, run) {
    const shelf = shelfOf(run, is_global);
    let count = 0;
    for (const name of categoriesFor(shelf, category)) {
      await changeMemories(shelf, name, (all) => {
        count += all.length;
        return [];
      });
    }
    return textResult(`Memories removed: ${count}.`);
  },
});

function without(memories: string[], text: string): string[] {
  const exact = memories.filter((memory) => [memory, memory.replace(/^#.*\n/, '')].includes(text));
  const meant = exact.length > 0 ? exact : memories.filter((memory) => memory.includes(text));
  if (meant.length === 0) throw new Error('No memory of that category has this text.');
  if (exact.length === 0 && meant.length > 1) {
    throw new Error(`${meant.length} memories have this text. Give the whole of one.`);
  }
  return memories.filter((memory) => !meant.includes(memory));
}

const removeOne = defineTool(Where.extend({ memory_content: z.string().trim().min(1) }), {
  name: 'remove_specific_memory',
  title: 'Forget a memory',
  description: 'Removes the one memory that has this text.',
  annotations: { ...CHANGES, destructiveHint: true },
  async run({ category, is_global, memory_content }, run) {
    await changeMemories(shelfOf(run, is_global), category, (all) =>
      without(all, asOneMemory(memory_content)),
    );
    return textResult('Removed it.');
  },
});

async function briefOn(title: string, shelf: Shelf): Promise<string> {
  const text = await listed(shelf, '*');
  if (text.length <= MAX_BRIEFING) return text && `## ${title}\n${text}`;
  const rest = `[Retrieve the rest. The categories: ${categoriesFor(shelf, '*').join(', ')}]`;
  return `## ${title}\n${shorten(text, MAX_BRIEFING)}\n${shorten(rest, 1000)}`;
}

export const memory: BuiltIn = {
  instructions:
    'Remember what the person asks you to, and offer to remember a lasting preference. Never ' +
    'save a secret.',
  async briefing(place) {
    const global = await briefOn('Global memories', shelfOf(place, true));
    const local = await briefOn('Memories of this folder', shelfOf(place, false));
    return `${global}\n\n${local}`.trim();
  },
  bareNames: false,
  tools: [remember, retrieve, removeCategory, removeOne],
};
