import { Cpu, FoldVertical, Folder, ListOrdered, ScrollText, Wrench } from 'lucide-react';
import { compactChat } from '../../client/generated/index.ts';
import type { Command } from '../lib/command.ts';
import { ModelPicker } from '../models/model-picker.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { draftOf, NEW_CHAT_KEY } from './drafts.ts';
import { chooseFolder } from './folder-picker.tsx';
import { openPromptPicker } from './prompt-picker.tsx';
import type { Target } from './target.ts';
import { openToolPicker } from './tool-picker.tsx';

export interface SlashCommand extends Command {
  /** What follows the slash. */
  name: string;
  /** For a command that takes words after its name. */
  runWith?(words: string): void;
}

export function chooseModel(target: Target): void {
  showDialog((close) => (
    <ModelPicker
      current={target}
      onChoose={(choice) => toastFailure(target.change(choice))}
      onClose={close}
    />
  ));
}

export function slashCommands(target: Target): SlashCommand[] {
  const { chat } = target;
  const compact = chat && {
    name: 'compact',
    label: 'Summarise the history to free up context',
    icon: FoldVertical,
    run: () => toastFailure(compactChat({ path: { chatId: chat.id } })),
  };
  return [
    {
      name: 'tool',
      label: 'Call a tool yourself',
      icon: Wrench,
      run: () => openToolPicker(target, ''),
      runWith: (words) => openToolPicker(target, words),
    },
    {
      name: 'prompt',
      label: 'Use a prompt from an extension',
      icon: ScrollText,
      run: () => openPromptPicker(target, ''),
      runWith: (words) => openPromptPicker(target, words),
    },
    {
      name: 'plan',
      label: 'Ask for a plan before any work',
      icon: ListOrdered,
      run: () => draftOf(chat?.id ?? NEW_CHAT_KEY).change({ text: '/plan ' }),
    },
    ...(compact ? [compact] : []),
    { name: 'model', label: 'Change the model', icon: Cpu, run: () => chooseModel(target) },
    { name: 'folder', label: 'Change the folder', icon: Folder, run: () => chooseFolder(target) },
  ];
}

/** The commands that this text could mean. A path such as `/tmp/x` means none, and is sent. */
export function commandsFor(text: string, commands: SlashCommand[]): SlashCommand[] {
  const [, name, words] = /^\/([^\s/]*)(\s[^]*)?$/.exec(text) ?? [];
  if (name === undefined) return [];
  if (words === undefined) {
    const begun = commands.filter((command) => command.name.startsWith(name));
    return begun.sort(
      (first, second) => Number(second.name === name) - Number(first.name === name),
    );
  }
  return commands.filter((command) => command.name === name && (command.runWith || !words.trim()));
}
