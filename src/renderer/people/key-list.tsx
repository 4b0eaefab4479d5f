import { KeyRound, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import { createKey, listKeys, revokeKey, rotateKey } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { KeyInfo, NewKey } from '../../contracts/identity.ts';
import { rights, useMyId } from '../api/rights.ts';
import { formatMoment, plural } from '../lib/format.ts';
import { Button } from '../ui/button.tsx';
import { CheckList } from '../ui/check-list.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';
import { changing, confirmChange, showSecret } from '../ui/changing.tsx';
import { TextField } from '../ui/text-field.tsx';
import { useNames } from './users.ts';

const NAMED_SCOPES = 4;

function showKey({ api_key }: NewKey): void {
  showSecret('Your new key', 'Copy it now. It is not shown again.', api_key);
}

function KeyDialog({ onClose }: { onClose(): void }): ReactNode {
  const mine = rights.get()?.scopes ?? [];
  const [name, setName] = useState('');
  const [scopes, setScopes] = useState(mine.filter((scope) => scope.endsWith(':read')));
  return (
    <FormDialog
      title="Make a key"
      description="It acts as you, with no more than these scopes."
      submitLabel="Make the key"
      onClose={onClose}
      onSubmit={() => changing(dataOf(createKey({ body: { name, scopes } }))).then(showKey)}
    >
      <TextField
        label="Name"
        maxLength={200}
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      <CheckList legend="Scopes" all={mine} chosen={scopes} onChange={setScopes} />
    </FormDialog>
  );
}

function KeyRow({ key_id: id, name, userId, scopes, createdAt }: KeyInfo): ReactNode {
  const [holder, isMine] = [useNames()(userId), useMyId() === userId];
  const title = name ?? 'Unnamed key';
  const reach = scopes.length > NAMED_SCOPES ? plural(scopes.length, 'scope') : scopes.join(', ');
  const ask = (verb: string, change: () => Promise<unknown>) => (): void => {
    const description = 'Whatever uses it stops working now, and its open connections close.';
    confirmChange({ title: `${verb} ${title}?`, description, submitLabel: verb }, change);
  };
  const rotate = (): Promise<void> => dataOf(rotateKey({ body: { key_id: id } })).then(showKey);
  return (
    <div role="group" aria-label={`Key ${title}`}>
      <Row
        title={title}
        detail={[holder && `Acts as ${holder}`, reach, formatMoment(createdAt)]
          .filter(Boolean)
          .join(' · ')}
      >
        {isMine && (
          <Button size="sm" onClick={ask('Rotate', rotate)}>
            Rotate
          </Button>
        )}
        <Button size="sm" onClick={ask('Revoke', () => revokeKey({ path: { id } }))}>
          Revoke
        </Button>
      </Row>
    </div>
  );
}

export function KeyList(): ReactNode {
  const reading = useSWR(['people', 'keys'], () => dataOf(listKeys()));
  const make = (
    <Button
      size="sm"
      icon={Plus}
      onClick={() => showDialog((close) => <KeyDialog onClose={close} />)}
    >
      Make a key
    </Button>
  );
  return (
    <Section title="API keys" description="For scripts, and for MCP clients that cannot sign in.">
      <Loaded what="the keys" reading={reading}>
        {(keys) => (
          <>
            <Card>
              {keys.map((key) => (
                <KeyRow key={key.key_id} {...key} />
              ))}
              {keys.length === 0 && <Empty icon={KeyRound} title="No keys" action={make} />}
            </Card>
            {keys.length > 0 && <div>{make}</div>}
          </>
        )}
      </Loaded>
    </Section>
  );
}
