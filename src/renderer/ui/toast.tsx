import { CircleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { messageOf } from '../../client/errors.ts';
import { createStore, useStore } from '../lib/store.ts';
import { IconButton } from './button.tsx';

interface Toast {
  text: string;
  isError: boolean;
}

const toasts = createStore<Toast[]>([]);

function dismiss(toast: Toast): void {
  toasts.update((all) => all.filter((other) => other !== toast));
}

export function showToast(text: string, { isError = false } = {}): void {
  const toast = { text, isError };
  toasts.update((all) => [...all.filter((other) => other.text !== text).slice(-2), toast]);
  setTimeout(() => dismiss(toast), isError ? 10_000 : 4000);
}

/** For an action with no form of its own to show a failure in. */
export function toastFailure(work: Promise<unknown>): void {
  work.catch((error: unknown) => showToast(messageOf(error), { isError: true }));
}

export function Toasts(): ReactNode {
  return (
    <div
      aria-live="polite"
      className="pointer-events-none fixed inset-x-0 top-14 z-50 flex flex-col items-center gap-2"
    >
      {useStore(toasts).map((toast) => (
        <div
          key={toast.text}
          className="pointer-events-auto flex max-w-120 animate-appear items-center gap-2 rounded-lg border bg-raised py-1.5 pr-1.5 pl-3 shadow-float"
        >
          {toast.isError && <CircleAlert className="text-danger" />}
          <span className="min-w-0 wrap-anywhere">{toast.text}</span>
          <IconButton label="Dismiss" icon={X} onClick={() => dismiss(toast)} />
        </div>
      ))}
    </div>
  );
}
