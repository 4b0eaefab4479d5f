// What the pages that manage people and channels share.
import type { ReactNode } from 'react';
import { mutate } from 'swr';
import { Copyable } from './copyable.tsx';
import { Button } from './button.tsx';
import { showDialog } from './dialog-host.tsx';
import { Dialog, FormDialog } from './dialog.tsx';

/** Reads again everything whose SWR key starts with `people` or `channels`, once the change is made. */
export async function changing<Result>(change: Promise<Result>): Promise<Result> {
  const result = await change;
  await mutate((key) => Array.isArray(key) && ['people', 'channels'].includes(key[0]));
  return result;
}

export function showSecret(title: string, description: ReactNode, secret: string): void {
  showDialog((close) => (
    <Dialog
      {...{ title, description }}
      onClose={close}
      footer={
        <Button variant="primary" onClick={close}>
          Done
        </Button>
      }
    >
      <Copyable label="Copy" text={secret} />
    </Dialog>
  ));
}

export function confirmChange(
  words: { title: string; description: string; submitLabel: string },
  change: () => Promise<unknown>,
): void {
  showDialog((close) => (
    <FormDialog {...words} isDestructive onClose={close} onSubmit={() => changing(change())} />
  ));
}
