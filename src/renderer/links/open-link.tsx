import { type ReactNode, useState } from 'react';
import { openLink } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { isDeepLink, type LinkRoute, type LinkTarget } from '../../contracts/link.ts';
import { navigate } from '../app/router.ts';
import { draftOf, NEW_CHAT_KEY } from '../composer/drafts.ts';
import { focusComposer } from '../composer/focus.ts';
import { isTextField } from '../lib/keyboard.ts';
import { NO_FILTERS, queueFilters } from '../queue/queue-filters.tsx';
import { showTask } from '../queue/selection.ts';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog, FormDialog } from '../ui/dialog.tsx';
import { Field, Input } from '../ui/fields.tsx';
import { Literal } from '../ui/literal.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { messageOf } from '../../client/errors.ts';

/** Typed and not sent, in front of whatever was typed there before. */
async function startChatWith(prompt: string): Promise<void> {
  const keeper = draftOf(NEW_CHAT_KEY);
  await keeper.refresh().catch(console.warn);
  if (!keeper.draft.get().text.startsWith(prompt)) keeper.prepend({ text: prompt, files: [] });
}

async function showRecipe(link: string): Promise<void> {
  (await import('../recipes/start-dialog.tsx')).openRecipeStart({ recipe: { link } });
}

async function showSharedChat(link: string): Promise<void> {
  await (await import('../chat/sharing.tsx')).previewShared({ link });
}

export function showLinkTarget(target: LinkTarget): void {
  switch (target.kind) {
    case 'task':
      queueFilters.set(NO_FILTERS);
      return showTask(target.taskId);
    case 'chat':
      return navigate(`/chat/${target.chatId}`);
    case 'pipeline':
      return navigate(`/board/${target.pipelineId}`);
    case 'recipe':
      return toastFailure(showRecipe(target.link));
    case 'shared_chat':
      return void showSharedChat(target.link).catch((error: unknown) =>
        showLinkRefusal(messageOf(error)),
      );
    case 'new_chat':
      navigate('/');
      focusComposer();
      if (target.prompt) void startChatWith(target.prompt);
  }
}

/** A dialog, since the person may look at the window only later. */
export function showLinkRefusal(cause: string): void {
  showDialog((close) => (
    <Dialog
      title="The link was not opened"
      footer={<Button onClick={close}>OK</Button>}
      onClose={close}
    >
      <ErrorNote>
        <Literal text={cause} />
      </ErrorNote>
    </Dialog>
  ));
}

export async function followLink(url: string, via: LinkRoute): Promise<void> {
  showLinkTarget(await dataOf(openLink({ body: { url, via } })));
}

export function followPastedLink(url: string): void {
  followLink(url, 'pasted').catch((error: unknown) => showLinkRefusal(messageOf(error)));
}

/** A link that is pasted outside any field opens. */
export function openIfLink(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData('text/plain') ?? '';
  if (!isDeepLink(text) || isTextField(event.target) || document.querySelector('[role=dialog]'))
    return;
  event.preventDefault();
  followPastedLink(text);
}

function LinkDialog({ onClose }: { onClose(): void }): ReactNode {
  const [url, setUrl] = useState('');
  return (
    <FormDialog
      isWide
      title="Open a link"
      submitLabel="Open"
      onSubmit={() => followLink(url, 'pasted')}
      onClose={onClose}
    >
      <Field label="Link" hint="A link runs nothing by itself. An install waits for your approval.">
        {(control) => (
          <Input
            {...control}
            required
            autoFocus
            className="font-mono text-xs"
            placeholder="goosefactory://extension?… or goose://extension?…"
            value={url}
            onChange={(event) => setUrl(event.target.value)}
          />
        )}
      </Field>
    </FormDialog>
  );
}

export function askForLink(): void {
  showDialog((close) => <LinkDialog onClose={close} />);
}
