// Lets the model find extensions and turn them on for its own chat. An install goes to the queue.
import * as z from 'zod';
import { AppError } from '../base/errors.ts';
import { shorten } from '../base/text.ts';
import { chatOf, defineTool, textResult } from '../extensions/builtins/built-in.ts';
import type { BuiltIn, Run } from '../extensions/builtins/built-in.ts';
import { ownEntries, readEntries } from '../extensions/config/entries.ts';
import { keyOf } from '../extensions/config/spec.ts';
import type { Installer } from '../extensions/installs/installer.ts';
import { actorOf } from '../identity/users.ts';
import { changeChat, readChatRow, setupOf } from './chats/chat-records.ts';

const MAX_FOUND = 10;

async function contextOf({ store, config }: Installer, run: Run) {
  const chat = await readChatRow(store.db, chatOf(run).chatId);
  const entries = [...readEntries(config), ...ownEntries(setupOf(chat).extensions)];
  const known = new Map(entries.filter(({ spec }) => spec).map((entry) => [entry.key, entry]));
  return { chat, known, actor: await actorOf(store.db, chat.ownerId) };
}

async function inRegistry(installer: Installer, run: Run, search: string) {
  const { searchRegistry } = await import('../extensions/registry/search.ts');
  const { actor } = await contextOf(installer, run);
  const { servers } = await searchRegistry(installer.config, actor, { search }, run.signal);
  return servers.filter(({ options, isDeprecated }) => options.length > 0 && !isDeprecated);
}

async function search(installer: Installer, run: Run, query: string | undefined): Promise<string> {
  const { known } = await contextOf(installer, run);
  const on = new Set((await chatOf(run).tools()).map(({ extension }) => extension));
  const line = (name: string, about: string): string => `- ${name}: ${shorten(about, 200)}`;
  const off = [...known.values()].filter(({ key }) => !on.has(key));
  const sections = [
    `On: ${[...on].join(', ')}`,
    `Off, to enable:\n${off.map(({ key, name, description }) => line(key, description || name)).join('\n') || 'None'}`,
  ];
  if (!query) return sections.join('\n\n');
  const found = await inRegistry(installer, run, query).then(
    (servers) => servers.slice(0, MAX_FOUND).map(({ id, description }) => line(id, description)),
    (error: Error) => [error.message],
  );
  return [...sections, `In the MCP registry, to install:\n${found.join('\n') || 'None'}`].join(
    '\n\n',
  );
}

async function install(installer: Installer, run: Run, id: string): Promise<string> {
  const server = (await inRegistry(installer, run, id)).find((each) => each.id === id);
  if (!server) throw new AppError('NOT_FOUND', `The registry has no server with the id ${id}.`);
  const option = server.options.find(({ blanks }) => blanks.length === 0);
  if (!option)
    return 'It needs settings. Ask the person to add it from the registry, under Extensions.';
  const { openLink } = await import('../extensions/links/open.ts');
  const { actor } = await contextOf(installer, run);
  await openLink(installer, actor, { url: option.link, via: 'agent' });
  return 'The install waits in the queue. Once the person approves it, its tools join this chat.';
}

async function turn(installer: Installer, run: Run, name: string, isOn: boolean): Promise<string> {
  const { chat, known, actor } = await contextOf(installer, run);
  const key = keyOf(name);
  if (!known.has(key)) {
    throw new AppError(
      'NOT_FOUND',
      `There is no extension ${name}. There are: ${[...known.keys()].join(', ')}.`,
    );
  }
  await installer.store.write(actor, async (tx) => {
    const setup = setupOf(await readChatRow(tx.db, chat.id));
    const others = (keys: string[] = []): string[] => keys.filter((each) => each !== key);
    setup.alsoExtensions = [...others(setup.alsoExtensions), ...(isOn ? [key] : [])];
    setup.withoutExtensions = [...others(setup.withoutExtensions), ...(isOn ? [] : [key])];
    await changeChat(tx, chat.id, { setup: JSON.stringify(setup) });
  });
  return `${key} is now ${isOn ? 'on' : 'off'} in this chat.`;
}

export function extensionManager(installer: () => Installer): BuiltIn {
  const query = z.string().max(100).optional().describe('A word to look for in the registry too.');
  const change = z.object({
    action: z.enum(['enable', 'disable', 'install']),
    extension_name: z.string(),
  });
  return {
    instructions:
      'If you lack a tool for the task, search for an extension that has one, and suggest it.',
    bareNames: false,
    tools: [
      defineTool(z.object({ query }), {
        name: 'search_available_extensions',
        title: 'Find extensions',
        description: 'Lists the extensions that are on and off.',
        annotations: { readOnlyHint: true, openWorldHint: true },
        run: async (input, run) => textResult(await search(installer(), run, input.query)),
      }),
      defineTool(change, {
        name: 'manage_extensions',
        title: "Change this chat's extensions",
        description: 'Turns an extension on or off for this chat, or asks to install one.',
        annotations: { readOnlyHint: false, destructiveHint: false, idempotentHint: true },
        async run({ action, extension_name: name }, run) {
          if (action === 'install') return textResult(await install(installer(), run, name));
          return textResult(await turn(installer(), run, name, action === 'enable'));
        },
      }),
    ],
  };
}
