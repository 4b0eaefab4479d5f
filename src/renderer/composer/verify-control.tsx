import { ClipboardCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import useSWR from 'swr';
import { listProfiles } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { sentence } from '../lib/format.ts';
import { Menu, MenuChoices, MenuNote } from '../ui/menu.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { Control } from './control.tsx';
import type { Target } from './target.ts';

const OFF = { value: '', label: 'Off', description: 'The turn ends when the model says so' };

/** It is drawn when the menu opens, so the profiles are read afresh each time. */
function Profiles({ target }: { target: Target }): ReactNode {
  const { cwd, verify } = target;
  const { data, error } = useSWR(['profiles', cwd], () => dataOf(listProfiles({ query: { cwd } })));
  const choices = (data ?? []).map(({ name, description, problem }) => ({
    value: name,
    label: sentence(name),
    description: problem ?? description,
    isDisabled: problem !== undefined,
  }));
  return (
    <>
      <MenuChoices
        label="Verify before done"
        choices={[OFF, ...choices]}
        value={verify ?? ''}
        onChange={(name) => toastFailure(target.change({ verify: name || null }))}
      />
      {!data && <MenuNote>{error ? error.message : 'Reading the profiles…'}</MenuNote>}
    </>
  );
}

export function VerifyControl({ target }: { target: Target }): ReactNode {
  const { verify } = target;
  const button = (
    <Control
      name="Verify before done"
      text={verify ? sentence(verify) : 'Verify off'}
      title="Verify before done"
      icon={ClipboardCheck}
    />
  );
  return (
    <Menu trigger={button} align="start">
      <Profiles target={target} />
    </Menu>
  );
}
