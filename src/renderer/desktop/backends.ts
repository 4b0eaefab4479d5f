import { createElement } from 'react';
import { desktop } from '../api/session.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { toastFailure } from '../ui/toast.tsx';

/** The host of the remote backend that this window shows. */
export const remoteHost = desktop?.server ? new URL(desktop.server).host : null;

async function show(): Promise<void> {
  const bridge = desktop;
  if (!bridge) return;
  const { BackendsDialog } = await import('./backends-dialog.tsx');
  showDialog((onClose) => createElement(BackendsDialog, { bridge, onClose }));
}

export function openBackends(): void {
  toastFailure(show());
}
