import type { ReactNode } from 'react';
import icon from '../../../assets/icon.svg';
import { useAction } from '../lib/use-action.ts';
import { Button } from '../ui/button.tsx';
import { ErrorNote } from '../ui/states.tsx';

/** A screen that stands alone, before the window proper. */
export function Entrance(props: {
  title: string;
  lead?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="flex w-full max-w-90 flex-col gap-4 p-5">
      <div className="flex flex-col items-center gap-1 text-center">
        <img src={icon} alt="" className="mb-2 size-12" />
        <h1 className="text-xl font-semibold tracking-tight wrap-anywhere">{props.title}</h1>
        {props.lead && <p className="wrap-anywhere text-muted">{props.lead}</p>}
      </div>
      {props.children}
    </div>
  );
}

interface EntranceFormProps {
  submitLabel: string;
  /** It gets each named field's text. */
  onSubmit(values: Record<string, string>): Promise<unknown>;
  children: ReactNode;
}

export function EntranceForm({ submitLabel, onSubmit, children }: EntranceFormProps): ReactNode {
  const action = useAction();
  return (
    <form
      className="flex flex-col gap-3"
      onSubmit={(event) => {
        event.preventDefault();
        const values = Object.fromEntries(new FormData(event.currentTarget));
        action.run(() => onSubmit(values as Record<string, string>));
      }}
    >
      {children}
      {action.error && <ErrorNote>{action.error}</ErrorNote>}
      <Button type="submit" variant="primary" isBusy={action.isBusy}>
        {submitLabel}
      </Button>
    </form>
  );
}
