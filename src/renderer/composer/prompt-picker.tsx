import { type ReactNode, useState } from 'react';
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
import { matches, Picker, PickerGroup, PickerItem, PickerNote } from '../ui/picker.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { attachFiles } from './attach.ts';
import { draftOf, NEW_CHAT_KEY } from './drafts.ts';
import type { Target } from './target.ts';

async function runningExtensions(cwd: string): Promise<ExtensionDetail[]> {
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

function askForArguments(target: Target, key: string, prompt: ExtensionPrompt): void {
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
      onClose={close}
      onSubmit={(values) => insert(target, key, prompt.name, values)}
    />
  ));
}

function PromptPicker(props: { target: Target; words: string; onClose(): void }): ReactNode {
  const { target, onClose } = props;
  const [search, setSearch] = useState(props.words);
  const { data, error } = useSWR(['extensions', 'prompts', target.cwd], () =>
    runningExtensions(target.cwd),
  );
  const groups = data?.map(({ key, name, prompts }) => ({
    key,
    name,
    prompts: prompts.filter((each) => matches(`${name} ${each.name} ${each.title ?? ''}`, search)),
  }));
  function choose(key: string, prompt: ExtensionPrompt): void {
    if (prompt.arguments.length > 0) return askForArguments(target, key, prompt);
    onClose();
    toastFailure(insert(target, key, prompt.name, {}));
  }
  const footer = (
    <PickerNote error={error} isLoading={!data}>
      {groups?.every(({ prompts }) => prompts.length === 0) &&
        (search ? 'No prompt matches. Try fewer words.' : 'No running extension offers prompts.')}
    </PickerNote>
  );
  return (
    <Picker
      title="Use a prompt"
      placeholder="Search prompts"
      onSearch={setSearch}
      {...{ search, footer, onClose }}
    >
      {groups?.map(({ key, name, prompts }) => (
        <PickerGroup key={key} heading={name}>
          {prompts.map((prompt) => (
            <PickerItem
              key={prompt.name}
              value={`${key} ${prompt.name}`}
              onSelect={() => choose(key, prompt)}
            >
              <span className="shrink-0 font-medium">{prompt.title ?? prompt.name}</span>{' '}
              <span className="truncate text-xs text-muted">{prompt.description}</span>
            </PickerItem>
          ))}
        </PickerGroup>
      ))}
    </Picker>
  );
}

export function openPromptPicker(target: Target, words: string): void {
  showDialog((close) => <PromptPicker target={target} words={words} onClose={close} />);
}
