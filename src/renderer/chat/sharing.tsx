import { FileDown, Link } from 'lucide-react';
import type { ReactNode } from 'react';
import { addSharedChat, previewSharedChat, shareChat } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Chat } from '../../contracts/chat.ts';
import { decodeText } from '../../contracts/encoding.ts';
import { MAX_SHARED_MEGABYTES } from '../../contracts/shared-chat.ts';
import type { ChatShare, SharedChatSource } from '../../contracts/shared-chat.ts';
import { navigate } from '../app/router.ts';
import { formatBytes, plural } from '../lib/format.ts';
import { saveFile } from '../lib/save-file.ts';
import { useAction } from '../lib/use-action.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog, FormDialog } from '../ui/dialog.tsx';
import { LineForm } from '../ui/line-form.tsx';
import { FileButton } from '../ui/file-button.tsx';
import { Literal } from '../ui/literal.tsx';
import { Card, Row } from '../ui/page.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { showToast } from '../ui/toast.tsx';
import { Warning } from '../ui/warning.tsx';

/** Windows hands a clicked link over on a command line, and chat programs cut long ones. */
const CLICKABLE_CHARACTERS = 2000;

function aboutLink(link: string | null): string {
  if (!link) return 'This chat is too long for a link.';
  const size = `It holds the whole chat, in ${plural(link.length, 'character')}.`;
  return link.length > CLICKABLE_CHARACTERS
    ? `${size} One this long is best pasted into the window.`
    : size;
}

function ShareDialog(props: ChatShare & { title: string; onClose(): void }): ReactNode {
  const { link, fileName, title, onClose } = props;
  const file = new Blob([props.file], { type: 'application/json' });
  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(link ?? '');
    showToast('The link is copied.');
  }
  return (
    <Dialog
      title={`Share “${title}”`}
      description="Whoever gets it has a copy of the chat as it is now. Nothing is uploaded."
      onClose={onClose}
    >
      <Card>
        <Row title="A link" detail={aboutLink(link)}>
          <ActionButton icon={Link} disabled={!link} run={copy}>
            Copy the link
          </ActionButton>
        </Row>
        <Row title="A file" detail={`${formatBytes(file.size)}. Goose can import it too.`}>
          <Button size="sm" icon={FileDown} onClick={() => saveFile(fileName, file)}>
            Save the file
          </Button>
        </Row>
      </Card>
      <Warning text="Tool calls and their results go with it. The keys that GooseFactory keeps are left out, and other secrets are not." />
    </Dialog>
  );
}

export async function share({ id: chatId, title }: Chat): Promise<void> {
  const shared = await dataOf(shareChat({ path: { chatId } }));
  showDialog((close) => <ShareDialog {...shared} title={title} onClose={close} />);
}

export async function previewShared(source: SharedChatSource): Promise<void> {
  const { title, messages, toolCalls, damaged, opening } = await dataOf(
    previewSharedChat({ body: source }),
  );
  const add = async (): Promise<void> =>
    navigate(`/chat/${(await dataOf(addSharedChat({ body: source }))).id}`);
  const lost = damaged > 0 ? ` ${plural(damaged, 'other message')} cannot be read.` : '';
  showDialog((close) => (
    <FormDialog
      title={`Add “${title}” to your chats?`}
      description={`It has ${plural(messages, 'message')} and ${plural(toolCalls, 'tool call')}.${lost}`}
      submitLabel="Add the chat"
      onSubmit={add}
      onClose={close}
    >
      {opening && (
        <blockquote className="border-l-2 pl-3 wrap-anywhere whitespace-pre-wrap">
          <Literal text={opening} />
        </blockquote>
      )}
      <p className="text-xs text-muted">
        Nothing in it runs. If you go on with it, the model reads all of it and has your tools, so
        read it first.
      </p>
    </FormDialog>
  ));
}

async function previewFile(file: File): Promise<void> {
  const { name, size } = file;
  if (size > MAX_SHARED_MEGABYTES * 2 ** 20) {
    throw new Error(`${name} is larger than ${MAX_SHARED_MEGABYTES} MB.`);
  }
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  if (text === null) throw new Error(`${name} is not a text file.`);
  await previewShared({ name, text });
}

function OpenDialog({ onClose }: { onClose(): void }): ReactNode {
  const action = useAction();
  return (
    <Dialog title="Open a shared chat" onClose={onClose}>
      <LineForm
        label="Link"
        placeholder="goosefactory://sessions/chat?…"
        onSubmit={(link) => action.run(() => previewShared({ link }))}
      >
        <Button type="submit" isBusy={action.isBusy}>
          Open
        </Button>
      </LineForm>
      <div className="flex items-center gap-3 text-xs text-muted">
        <FileButton label="Choose a file" onPick={(file) => action.run(() => previewFile(file))} />A
        chat exported here or from Goose.
      </div>
      {action.error && <ErrorNote>{action.error}</ErrorNote>}
    </Dialog>
  );
}

export function askForShared(): void {
  showDialog((close) => <OpenDialog onClose={close} />);
}
