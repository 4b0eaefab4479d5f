import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import type { ExtensionPrompt } from '../../contracts/extension.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { matches, Picker, PickerGroup, PickerItem, PickerNote } from '../ui/picker.tsx';
import { runningExtensions, startPrompt } from './prompts.tsx';
import type { Target } from './target.ts';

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
    if (prompt.arguments.length === 0) onClose();
    startPrompt(target, key, prompt);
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
