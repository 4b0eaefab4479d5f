import type { ReactNode } from 'react';
import type { Command } from '../lib/command.ts';
import { Dialog } from '../ui/dialog.tsx';
import { Keys } from '../ui/keys.tsx';

const IN_COMPOSER = {
  'Send, or queue during a turn': 'Enter',
  'Steer the turn': 'Mod+Enter',
  'New line': 'Shift+Enter',
  'Stop the turn': 'Esc',
  Commands: '/',
};

const IN_QUEUE = {
  'Next decision': 'J',
  'Previous decision': 'K',
  Approve: 'A',
  Reject: 'R',
  'Defer for an hour': 'D',
  'Show details': 'Enter',
  'Review in a modal': 'V',
  'Add to the batch': 'Shift+A',
  'Approve the batch': 'Mod+Shift+A',
  'Undo a batch or a gate': 'Mod+Z',
  'Close or deselect': 'Esc',
};

const ON_BOARD = { 'Move a card left': 'Shift+←', 'Move a card right': 'Shift+→' };

function Group({ title, keys }: { title: string; keys: Record<string, string> }): ReactNode {
  return (
    <section className="mb-4 break-inside-avoid">
      <h3 className="mb-1 text-xs font-medium text-muted">{title}</h3>
      <dl>
        {Object.entries(keys).map(([label, chord]) => (
          <div key={label} className="flex h-6.5 items-center justify-between gap-3">
            <dt>{label}</dt>
            <dd className="flex">
              <Keys keys={chord} />
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

export function KeysDialog(props: { commands: Command[]; onClose(): void }): ReactNode {
  const anywhere = Object.fromEntries([
    ['Search and commands', 'Mod+K'],
    ...props.commands.flatMap(({ label, keys }) => (keys ? [[label, keys]] : [])),
  ]) as Record<string, string>;
  return (
    <Dialog isWide title="Keyboard shortcuts" onClose={props.onClose}>
      <div className="-mb-4 columns-2 gap-10">
        <Group title="Anywhere" keys={anywhere} />
        <Group title="In the message box" keys={IN_COMPOSER} />
        <Group title="On the board" keys={ON_BOARD} />
        <Group title="While the queue has focus" keys={IN_QUEUE} />
      </div>
    </Dialog>
  );
}
