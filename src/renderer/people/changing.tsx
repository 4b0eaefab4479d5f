// What the People page's sections share.
import type { ReactNode } from 'react';
import { mutate } from 'swr';
import { Copyable } from '../servers/copyable.tsx';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog, FormDialog } from '../ui/dialog.tsx';

/** Reads again everything whose SWR key starts with `people`, once the change is made. */
export async function changing<Result>(change: Promise<Result>): Promise<Result> {
  const result = await change;
  await mutate((key) => Array.isArray(key) && key[0] === 'people');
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
