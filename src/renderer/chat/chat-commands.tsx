import {
  AppWindow,
  ChefHat,
  FileDown,
  FileJson,
  GitFork,
  Pencil,
  Share2,
  Trash2,
} from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { deleteChat, exportChat, forkChat, updateChat } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Chat } from '../../contracts/chat.ts';
import { desktop } from '../api/session.ts';
import { chatIdOf, navigate, route } from '../app/router.ts';
import type { Command } from '../lib/command.ts';
import { fileNameOf, saveFile } from '../lib/save-file.ts';
import { makeRecipeFrom } from '../recipes/draft.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Input } from '../ui/fields.tsx';
import { CommandMenu } from '../ui/menu.tsx';
import { toastFailure } from '../ui/toast.tsx';

function RenameDialog({ chat, onClose }: { chat: Chat; onClose(): void }): ReactNode {
  const [title, setTitle] = useState(chat.title);
  return (
    <FormDialog
      title="Rename the chat"
      submitLabel="Rename"
      onClose={onClose}
      onSubmit={() => updateChat({ path: { chatId: chat.id }, body: { title } })}
    >
      <Field label="Title">
        {(control) => (
          <Input
            {...control}
            required
            maxLength={200}
            value={title}
            onChange={(event) => setTitle(event.target.value)}
          />
        )}
      </Field>
    </FormDialog>
  );
}

export function openRename(chat: Chat): void {
  showDialog((close) => <RenameDialog chat={chat} onClose={close} />);
}

function confirmDelete(chat: Chat): void {
  async function remove(): Promise<void> {
    await deleteChat({ path: { chatId: chat.id } });
    if (chatIdOf(route.get()) === chat.id) navigate('/', { replace: true });
  }
  const turn = chat.status === 'idle' ? '' : ' Its turn stops, and its questions are withdrawn.';
  showDialog((close) => (
    <FormDialog
      isDestructive
      title={`Delete “${chat.title}”?`}
      description={`Its messages and attachments are removed for good.${turn}`}
      submitLabel="Delete"
      onClose={close}
      onSubmit={remove}
    />
  ));
}

export async function openFork(chatId: string, throughMessageId?: string): Promise<void> {
  const fork = await dataOf(forkChat({ path: { chatId }, body: { throughMessageId } }));
  navigate(`/chat/${fork.id}`);
}

async function download(chatId: string, format: 'markdown' | 'json'): Promise<void> {
  const { data, response } = await exportChat({
    path: { chatId },
    query: { format },
    parseAs: 'blob',
  });
  saveFile(fileNameOf(response) ?? (format === 'json' ? 'chat.json' : 'chat.md'), data as Blob);
}

async function share(chat: Chat): Promise<void> {
  await (await import('./sharing.tsx')).share(chat);
}

export function chatCommands(chat: Chat): Command[] {
  const { id } = chat;
  const bridge = desktop;
  const inNewWindow = bridge && {
    label: 'Open in a new window',
    icon: AppWindow,
    run: () => toastFailure(bridge.openWindow(`/chat/${id}`)),
  };
  return [
    { label: 'Rename', icon: Pencil, run: () => openRename(chat) },
    { label: 'Fork', icon: GitFork, run: () => toastFailure(openFork(id)) },
    { label: 'Make a recipe', icon: ChefHat, run: () => toastFailure(makeRecipeFrom(id)) },
    { label: 'Share', icon: Share2, run: () => toastFailure(share(chat)) },
    ...(inNewWindow ? [inNewWindow] : []),
    {
      label: 'Export as Markdown',
      icon: FileDown,
      run: () => toastFailure(download(id, 'markdown')),
    },
    { label: 'Export as JSON', icon: FileJson, run: () => toastFailure(download(id, 'json')) },
    { label: 'Delete', icon: Trash2, isDestructive: true, run: () => confirmDelete(chat) },
  ];
}

export function ChatMenu({ chat, trigger }: { chat: Chat; trigger: ReactNode }): ReactNode {
  return <CommandMenu commands={chatCommands(chat)} trigger={trigger} />;
}
