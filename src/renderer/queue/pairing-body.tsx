import type { ReactNode } from 'react';
import type { PairingContext } from '../../contracts/signal.ts';
import type { Task } from '../../contracts/task.ts';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Literal } from '../ui/literal.tsx';
import { answerTask } from './answers.ts';

export function PairingBody({ context }: { context: PairingContext }): ReactNode {
  return (
    <>
      <p className="wrap-anywhere">
        <span className="font-mono font-medium tracking-widest">{context.code}</span>
        {context.senderName && (
          <span className="text-muted">
            {' · '}gives the name <Literal text={context.senderName} />
          </span>
        )}
      </p>
      <p className="text-xs text-muted">
        Check the code with them first. Once paired, they can chat with your agent, and you approve
        each tool that it runs for them.
      </p>
    </>
  );
}

export function OwnPhoneButton({ task }: { task: Task }): ReactNode {
  const confirm = (): void =>
    showDialog((close) => (
      <FormDialog
        title="Link this phone to you?"
        description="It can then chat as you, and answer your decisions by reply. Do this only if the code is on your own phone."
        submitLabel="Link"
        onClose={close}
        onSubmit={() => answerTask(task, { decision: 'approved', decisionData: { isMe: true } })}
      />
    ));
  return (
    <Button size="sm" onClick={confirm}>
      It’s me…
    </Button>
  );
}
