import { type ReactNode, useState } from 'react';
import { getExtensionPrompt, readExtensionResource } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { JsonObject } from '../../contracts/common.ts';
import type {
  ExtensionDetail,
  ExtensionPrompt,
  ExtensionResource,
} from '../../contracts/extension.ts';
import type { ContentBlock } from '../../contracts/tool.ts';
import { navigate } from '../app/router.ts';
import { draftOf, NEW_CHAT_KEY } from '../composer/drafts.ts';
import { ArgumentsDialog } from '../forms/arguments-dialog.tsx';
import { ResultView } from '../tools/result-view.tsx';
import { Badge } from '../ui/badge.tsx';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { SearchInput } from '../ui/fields.tsx';
import { Card, Row } from '../ui/page.tsx';
import { matches } from '../ui/picker.tsx';
import { showToast, toastFailure } from '../ui/toast.tsx';
import { formatTokens } from './status.tsx';

const SEARCH_FROM = 12;
const MAX_SHOWN = 200;

export interface OffersProps {
  extension: ExtensionDetail;
  cwd: string | undefined;
}

interface OfferListProps<Item> {
  noun: string;
  items: Item[];
  children(item: Item): ReactNode;
}

function OfferList<Item extends { name: string; description?: string }>(
  props: OfferListProps<Item>,
): ReactNode {
  const { noun, items, children: control } = props;
  const [search, setSearch] = useState('');
  const found = items.filter((item) => matches(`${item.name} ${item.description ?? ''}`, search));
  return (
    <>
      {(items.length >= SEARCH_FROM || search) && (
        <SearchInput
          label={`Search ${noun}`}
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      )}
      {found.length === 0 ? (
        <p className="p-6 text-center text-muted">
          {search ? `No ${noun} match. Try fewer words.` : `It lists no ${noun}.`}
        </p>
      ) : (
        <Card>
          {found.slice(0, MAX_SHOWN).map((item, index) => (
            <Row
              key={index}
              title={<span className="font-mono text-xs">{item.name}</span>}
              detail={
                <span title={item.description} className="line-clamp-2">
                  {item.description}
                </span>
              }
            >
              {control(item)}
            </Row>
          ))}
        </Card>
      )}
      {found.length > MAX_SHOWN && (
        <p className="text-xs text-muted">Search to see the other {found.length - MAX_SHOWN}.</p>
      )}
    </>
  );
}

export function Tools({ extension }: OffersProps): ReactNode {
  return (
    <OfferList noun="tools" items={extension.tools}>
      {({ annotations, tokens }) => (
        <>
          {annotations.readOnlyHint && <Badge>Reads only</Badge>}
          <span className="w-20 text-right text-xs text-muted tabular-nums">
            {formatTokens(tokens)}
          </span>
        </>
      )}
    </OfferList>
  );
}

function textOf(block: ContentBlock): string | undefined {
  if (block.type === 'resource') return block.resource.text;
  if (block.type === 'resource_link') return block.uri;
  return block.type === 'text' ? block.text : undefined;
}

/** The person reads a prompt in the message box before any of it is sent. */
function draftPrompt({ extension, cwd }: OffersProps, prompt: ExtensionPrompt): void {
  async function draft(values: JsonObject): Promise<void> {
    const given = Object.entries(values).map(([name, value]) => [name, String(value)] as const);
    const body = { name: prompt.name, arguments: Object.fromEntries(given), cwd };
    const messages = await dataOf(getExtensionPrompt({ path: { key: extension.key }, body }));
    const texts = messages.flatMap(({ content }) => textOf(content) ?? []);
    if (texts.length < messages.length)
      showToast('Only the text of this prompt is in the message.');
    const keeper = draftOf(NEW_CHAT_KEY);
    await keeper.refresh();
    keeper.prepend({ text: texts.join('\n\n'), files: [] });
    navigate('/');
  }
  if (prompt.arguments.length === 0) return toastFailure(draft({}));
  const fields = prompt.arguments.map(({ name, description }) => [
    name,
    { type: 'string', description },
  ]);
  const required = prompt.arguments.filter((one) => one.required).map(({ name }) => name);
  showDialog((close) => (
    <ArgumentsDialog
      title={prompt.title ?? prompt.name}
      description={prompt.description}
      submitLabel="Write the message"
      schema={{ type: 'object', properties: Object.fromEntries(fields), required }}
      onSubmit={draft}
      onClose={close}
    />
  ));
}

export function Prompts(props: OffersProps): ReactNode {
  return (
    <OfferList noun="prompts" items={props.extension.prompts}>
      {(prompt) => (
        <Button
          size="sm"
          disabled={!props.extension.enabled}
          onClick={() => draftPrompt(props, prompt)}
        >
          Use in a chat
        </Button>
      )}
    </OfferList>
  );
}

export function Resources({ extension, cwd }: OffersProps): ReactNode {
  async function view({ name, uri }: ExtensionResource): Promise<void> {
    const request = { path: { key: extension.key }, query: { uri, cwd } };
    const content = await dataOf(readExtensionResource(request));
    showDialog((close) => (
      <Dialog isWide title={name} onClose={close}>
        <ResultView result={{ content }} />
      </Dialog>
    ));
  }
  return (
    <OfferList noun="resources" items={extension.resources}>
      {(resource) =>
        resource.isTemplate ? (
          <Badge>Template</Badge>
        ) : (
          <Button
            size="sm"
            disabled={!extension.enabled}
            onClick={() => toastFailure(view(resource))}
          >
            View
          </Button>
        )
      }
    </OfferList>
  );
}
