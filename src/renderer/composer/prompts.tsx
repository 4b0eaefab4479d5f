// The prompts that MCP servers offer.
import { ScrollText } from 'lucide-react';
import { useMemo } from 'react';
import useSWR from 'swr';
import { getExtension, getExtensionPrompt } from '../../client/generated/index.ts';
import { listExtensions, listTools } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { JsonObject } from '../../contracts/common.ts';
import type { ExtensionDetail, ExtensionPrompt } from '../../contracts/extension.ts';
import type { ContentBlock } from '../../contracts/tool.ts';
import { ArgumentsDialog } from '../forms/arguments-dialog.tsx';
import { fileFromBase64 } from '../lib/save-file.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { attachFiles } from './attach.ts';
import { draftOf, NEW_CHAT_KEY } from './drafts.ts';
import type { SlashCommand } from './slash-commands.tsx';
import type { Target } from './target.ts';

export async function runningExtensions(cwd: string): Promise<ExtensionDetail[]> {
  // This waits for those that are still starting.
  await listTools({ query: { cwd } });
  const all = await dataOf(listExtensions({ query: { cwd } }));
  const running = all.filter(({ status }) => status === 'running');
  return Promise.all(running.map(({ key }) => dataOf(getExtension({ path: { key } }))));
}

function asDraftPart(block: ContentBlock): string | File {
  if (block.type === 'text') return block.text;
  if (block.type === 'resource_link') return block.uri;
  if (block.type !== 'resource') return fileFromBase64(block.type, block.data);
  const { uri, text, blob = '' } = block.resource;
  return text ?? fileFromBase64(uri, blob);
}

/** Into the draft, so that the person reads it before the model does. */
async function insert(
  target: Target,
  key: string,
  name: string,
  values: JsonObject,
): Promise<void> {
  const texts = Object.entries(values).map(([field, value]) => [field, String(value)] as const);
  const body = { name, arguments: Object.fromEntries(texts), cwd: target.cwd };
  const messages = await dataOf(getExtensionPrompt({ path: { key }, body }));
  const parts = messages.map(({ content }) => asDraftPart(content));
  const keeper = draftOf(target.chat?.id ?? NEW_CHAT_KEY);
  keeper.prepend({
    text: parts.filter((part) => typeof part === 'string').join('\n\n'),
    files: [],
  });
  await attachFiles(
    keeper,
    parts.filter((part) => part instanceof File),
  );
}

function askForArguments(
  target: Target,
  key: string,
  prompt: ExtensionPrompt,
  initial: JsonObject,
): void {
  const schema = {
    properties: Object.fromEntries(
      prompt.arguments.map(({ name, description }) => [name, { type: 'string', description }]),
    ),
    required: prompt.arguments.filter(({ required }) => required).map(({ name }) => name),
  };
  showDialog((close) => (
    <ArgumentsDialog
      title={prompt.title ?? prompt.name}
      description={prompt.description}
      submitLabel="Put in the message"
      schema={schema}
      initial={initial}
      onClose={close}
      onSubmit={(values) => insert(target, key, prompt.name, values)}
    />
  ));
}

/** The words fill its first argument that needs a value. A form asks for any others. */
export function startPrompt(
  target: Target,
  key: string,
  prompt: ExtensionPrompt,
  words = '',
): void {
  const needed = prompt.arguments.filter(({ required }) => required);
  const first = needed[0] ?? prompt.arguments[0];
  const values = first && words ? { [first.name]: words } : {};
  if (first && (!words || needed.length > 1)) return askForArguments(target, key, prompt, values);
  if (!first && words) draftOf(target.chat?.id ?? NEW_CHAT_KEY).change({ text: words });
  toastFailure(insert(target, key, prompt.name, values));
}

/** They are read only once a slash is typed. A name that is taken gets its extension's in front. */
export function usePromptCommands(
  target: Target,
  hasSlash: boolean,
  others: SlashCommand[],
): SlashCommand[] {
  const { data } = useSWR(hasSlash ? ['extensions', 'prompts', target.cwd] : null, () =>
    runningExtensions(target.cwd),
  );
  return useMemo(() => {
    const taken = new Set(others.map(({ name }) => name));
    return (data ?? []).flatMap(({ key, name: extension, prompts }) =>
      prompts.map((prompt) => {
        const own = prompt.name.replaceAll(/[\s/]+/g, '-');
        const name = taken.has(own) ? `${key}:${own}` : own;
        taken.add(name);
        const runWith = (words: string): void => startPrompt(target, key, prompt, words);
        const label = `${extension}: ${prompt.title ?? prompt.description ?? prompt.name}`;
        return { name, label, icon: ScrollText, run: () => runWith(''), runWith };
      }),
    );
  }, [data, target, others]);
}
