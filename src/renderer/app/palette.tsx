import { Link, MessageSquare, SquareKanban } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import { listChats, listPipelines } from '../../client/generated/index.ts';
import { pageOf } from '../../client/replies.ts';
import { isDeepLink } from '../../contracts/link.ts';
import { useNow } from '../lib/clock.ts';
import { type Command, screenCommands } from '../lib/command.ts';
import { formatAgo, sentence } from '../lib/format.ts';
import { useStore } from '../lib/store.ts';
import { useDebounced } from '../lib/use-debounced.ts';
import { followPastedLink } from '../links/open-link.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Keys } from '../ui/keys.tsx';
import { matches, Picker, PickerGroup, PickerItem, PickerNote } from '../ui/picker.tsx';
import { windowCommands } from './actions.tsx';
import { navigate } from './router.ts';

const LONGEST_SEARCH = 200;

function Palette({ onClose }: { onClose(): void }): ReactNode {
  const [search, setSearch] = useState('');
  const typed = isDeepLink(search) ? '' : search.trim().slice(0, LONGEST_SEARCH);
  const words = useDebounced(typed, 100);
  const now = useNow();
  const found = useSWR(
    ['chat-search', words],
    () => pageOf(listChats({ query: { search: words || undefined, limit: words ? 50 : 8 } })),
    { dedupingInterval: 0 },
  );
  const built = useSWR(
    ['pipeline-search', words],
    () =>
      pageOf(
        listPipelines({ query: { search: words, sort: '-updated_at', limit: words ? 20 : 5 } }),
      ),
    { dedupingInterval: 0 },
  );
  // Enter must not open what was found for earlier words.
  const isCurrent = words === typed && !isDeepLink(search);
  const chats = isCurrent ? found.data?.items : undefined;
  const pipelines = (isCurrent && built.data?.items) || [];

  function choose(run: () => void): void {
    onClose();
    // The dialog holds the focus until it is gone, and some commands move it.
    setTimeout(run);
  }
  const listed = (commands: Command[]): ReactNode[] =>
    commands
      .filter(({ label }) => matches(label, search))
      .map(({ label, icon: Icon, keys, run }) => (
        <PickerItem key={label} value={label} onSelect={() => choose(run)}>
          <Icon />
          <span className="flex-1 truncate">{label}</span>
          {keys && <Keys keys={keys} />}
        </PickerItem>
      ));
  const here = listed(useStore(screenCommands));
  const anywhere = isDeepLink(search)
    ? [
        <PickerItem key="link" value="link" onSelect={() => choose(() => followPastedLink(search))}>
          <Link />
          Open this link
        </PickerItem>,
      ]
    : listed(windowCommands());
  const isEmpty = here.length + anywhere.length + pipelines.length + (chats?.length ?? 0) === 0;

  return (
    <Picker
      title="Search and commands"
      placeholder="Search chats and pipelines, or type a command"
      {...{ search, onClose }}
      onSearch={setSearch}
      footer={
        <PickerNote
          error={found.error ?? built.error}
          isLoading={(!chats || built.isLoading) && isEmpty}
        >
          {isEmpty && 'No command, chat or pipeline matches. Try fewer words.'}
        </PickerNote>
      }
    >
      <PickerGroup heading="Commands">{anywhere}</PickerGroup>
      <PickerGroup heading="This chat">{here}</PickerGroup>
      <PickerGroup heading="Chats">
        {(chats ?? []).map(({ id, title, updatedAt }) => (
          <PickerItem key={id} value={id} onSelect={() => choose(() => navigate(`/chat/${id}`))}>
            <MessageSquare />
            <span className="flex-1 truncate">{title}</span>
            <span className="text-xs text-muted">{formatAgo(updatedAt, now)}</span>
          </PickerItem>
        ))}
      </PickerGroup>
      <PickerGroup heading="Pipelines">
        {pipelines.map(({ id, name, currentStage }) => (
          <PickerItem key={id} value={id} onSelect={() => choose(() => navigate(`/board/${id}`))}>
            <SquareKanban />
            <span className="flex-1 truncate">{name}</span>
            <span className="text-xs text-muted">{sentence(currentStage)}</span>
          </PickerItem>
        ))}
      </PickerGroup>
    </Picker>
  );
}

export function openPalette(): void {
  showDialog((close) => <Palette onClose={close} />);
}
