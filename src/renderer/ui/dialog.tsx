import * as Radix from '@radix-ui/react-dialog';
import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { hasModifier } from '../lib/keyboard.ts';
import { useAction } from '../lib/use-action.ts';
import { Button, buttonClass } from './button.tsx';
import { cx } from './cx.ts';
import { ErrorNote } from './states.tsx';

interface ModalProps {
  onClose(): void;
  isWide?: boolean;
  children: ReactNode;
}

/** The frame of a dialog, which is open while it is rendered. */
export function Modal({ onClose, isWide, children }: ModalProps): ReactNode {
  // Radix hands focus back only to a trigger of its own, and these dialogs open from keys too.
  const [opener] = useState(() => document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 bg-scrim" />
        <Radix.Content
          aria-describedby={undefined}
          onCloseAutoFocus={(event) => {
            event.preventDefault();
            const isFocusLost = document.activeElement === document.body;
            if (isFocusLost && opener instanceof HTMLElement) opener.focus();
          }}
          className={cx(
            'fixed inset-x-0 top-[10vh] z-40 mx-auto flex max-h-[80vh] w-[calc(100vw-2rem)] animate-appear flex-col overflow-hidden rounded-xl border bg-raised shadow-float outline-none',
            isWide ? 'max-w-160' : 'max-w-120',
          )}
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

export const ModalTitle = Radix.Title;

interface DialogProps extends Omit<ModalProps, 'children'> {
  title: string;
  description?: ReactNode;
  footer?: ReactNode;
  children?: ReactNode;
}

function DialogParts({ title, description, footer, children }: DialogProps): ReactNode {
  return (
    <>
      <div className="px-5 pt-4 pr-12">
        <Radix.Title className="text-base font-semibold wrap-anywhere">{title}</Radix.Title>
        {description && <p className="mt-0.5 wrap-anywhere text-muted">{description}</p>}
      </div>
      <div className="flex min-h-0 flex-col gap-3.5 overflow-y-auto px-5 pt-3 pb-5 *:shrink-0 empty:pb-1">
        {children}
      </div>
      {footer && <div className="flex justify-end gap-2 border-t px-5 py-3">{footer}</div>}
      <Radix.Close
        aria-label="Close"
        className={cx(buttonClass('ghost', 'sm'), 'absolute top-3.5 right-3 px-2!')}
      >
        <X />
      </Radix.Close>
    </>
  );
}

export function Dialog(props: DialogProps): ReactNode {
  return (
    <Modal onClose={props.onClose} isWide={props.isWide}>
      <DialogParts {...props} />
    </Modal>
  );
}

interface FormDialogProps extends Omit<DialogProps, 'footer'> {
  submitLabel: string;
  isDestructive?: boolean;
  /** The dialog closes when this resolves. When it rejects, it stays open and shows the cause. */
  onSubmit(): Promise<unknown>;
}

/** A form, or with no children a confirmation. */
export function FormDialog(props: FormDialogProps): ReactNode {
  const action = useAction();
  const footer = (
    <>
      <Button onClick={props.onClose}>Cancel</Button>
      <Button
        type="submit"
        variant={props.isDestructive ? 'danger' : 'primary'}
        isBusy={action.isBusy}
      >
        {props.submitLabel}
      </Button>
    </>
  );
  return (
    <Modal onClose={props.onClose} isWide={props.isWide}>
      <form
        className="flex min-h-0 flex-col"
        onSubmit={(event) => {
          event.preventDefault();
          event.stopPropagation();
          action.run(() => props.onSubmit().then(props.onClose));
        }}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || !hasModifier(event)) return;
          event.preventDefault();
          event.currentTarget.requestSubmit();
        }}
      >
        <DialogParts {...props} footer={footer}>
          {props.children}
          {action.error && <ErrorNote>{action.error}</ErrorNote>}
        </DialogParts>
      </form>
    </Modal>
  );
}
