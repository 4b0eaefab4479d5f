import { SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import useSWRInfinite from 'swr/infinite';
import { searchRegistry } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { RegistryOption, RegistryPage, RegistryServer } from '../../contracts/link.ts';
import { safeLink } from '../lib/links.ts';
import { useAction } from '../lib/use-action.ts';
import { useDebounced } from '../lib/use-debounced.ts';
import { followLink } from '../links/open-link.tsx';
import { Badge } from '../ui/badge.tsx';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog, FormDialog } from '../ui/dialog.tsx';
import { Field, Input, SearchInput } from '../ui/fields.tsx';
import { LoadMore } from '../ui/load-more.tsx';
import { Empty, ErrorNote, Failed, Loading } from '../ui/states.tsx';

const TYPING_PAUSE_MS = 300;

function BlanksDialog(props: { name: string; option: RegistryOption; onClose(): void }): ReactNode {
  const { name, option, onClose } = props;
  const [values, setValues] = useState<ReadonlyMap<string, string>>(new Map());
  const link = option.link.replaceAll(/%7B([\w.-]+)%7D/g, (whole, blank: string) => {
    const value = values.get(blank);
    return value === undefined ? whole : encodeURIComponent(value.toWellFormed());
  });
  return (
    <FormDialog
      title={`Set up ${name}`}
      description="These become part of its command or address. Secrets are asked for next."
      submitLabel="Continue"
      onSubmit={() => followLink(link, 'registry')}
      onClose={onClose}
    >
      {option.blanks.map((blank) => (
        <Field key={blank.name} label={blank.name} hint={blank.hint}>
          {(control) => (
            <Input
              {...control}
              required
              value={values.get(blank.name) ?? ''}
              onChange={(event) => setValues(new Map(values).set(blank.name, event.target.value))}
            />
          )}
        </Field>
      ))}
    </FormDialog>
  );
}

function ServerRow({ server, onDone }: { server: RegistryServer; onDone(): void }): ReactNode {
  const { id, name, version, description, options, problem } = server;
  const action = useAction();
  const website = safeLink(server.website ?? '');
  function choose(option: RegistryOption): void {
    if (option.blanks.length === 0)
      return action.run(() => followLink(option.link, 'registry').then(onDone));
    showDialog((close) => <BlanksDialog name={name} option={option} onClose={close} />);
  }
  return (
    <li className="flex flex-col gap-2 py-3">
      <div className="flex items-start gap-3">
        <div className="min-w-0 flex-1 wrap-anywhere">
          <p className="flex items-center gap-2 font-medium">
            {name}
            {server.isDeprecated && <Badge tone="warning">Deprecated</Badge>}
          </p>
          <p className="text-xs text-muted">
            {website ? (
              <a
                href={website}
                target="_blank"
                rel="noreferrer"
                className="underline hover:text-ink"
              >
                {id}
              </a>
            ) : (
              id
            )}{' '}
            · {version}
          </p>
          <p className="mt-1">{description}</p>
          {problem && <p className="mt-1 text-xs text-muted">Cannot be added here. {problem}</p>}
        </div>
        <div className="flex flex-col gap-1.5">
          {options.map((option, index) => (
            <Button key={index} size="sm" disabled={action.isBusy} onClick={() => choose(option)}>
              Add ({option.label})
            </Button>
          ))}
        </div>
      </div>
      {action.error && <ErrorNote>{action.error}</ErrorNote>}
    </li>
  );
}

function Results({ search, onDone }: { search: string; onDone(): void }): ReactNode {
  const { data, error, size, setSize, mutate } = useSWRInfinite(
    (_index, previous: RegistryPage | null) =>
      previous?.nextCursor === null ? null : (['registry', search, previous?.nextCursor] as const),
    ([, , cursor]) => dataOf(searchRegistry({ query: { search: search || undefined, cursor } })),
    { revalidateFirstPage: false },
  );
  const servers = data?.flatMap((page) => page.servers) ?? [];
  const hasMore = Boolean(data?.at(-1)?.nextCursor);
  if (!data && !error) return <Loading label="Searching the registry" />;
  return (
    <>
      {servers.length > 0 && (
        <ul aria-label="Servers" className="-mt-2 divide-y">
          {servers.map((server, index) => (
            <ServerRow key={index} server={server} onDone={onDone} />
          ))}
        </ul>
      )}
      {error && <Failed title="Could not search" error={error} onRetry={() => mutate()} />}
      {!error && hasMore && (
        <LoadMore
          label="Show more"
          isBusy={size > (data?.length ?? 0)}
          onLoad={() => void setSize(size + 1)}
        />
      )}
      {!error && !hasMore && servers.length === 0 && (
        <Empty icon={SearchX} title="No server has that name">
          The registry searches names alone. Try one word, such as postgres.
        </Empty>
      )}
    </>
  );
}

function RegistryDialog({ onClose }: { onClose(): void }): ReactNode {
  const [search, setSearch] = useState('');
  const words = useDebounced(search.trim(), TYPING_PAUSE_MS);
  return (
    <Dialog
      isWide
      title="The MCP registry"
      description="Anyone can publish here. You see the command, and approve it, before anything runs."
      onClose={onClose}
    >
      <SearchInput
        autoFocus
        label="Search by name"
        value={search}
        onChange={({ target }) => setSearch(target.value)}
      />
      <Results key={words} search={words} onDone={onClose} />
    </Dialog>
  );
}

export function openRegistry(): void {
  showDialog((close) => <RegistryDialog onClose={close} />);
}
