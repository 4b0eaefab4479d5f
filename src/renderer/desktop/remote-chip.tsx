import { MonitorCloud } from 'lucide-react';
import type { ReactNode } from 'react';
import { openBackends, remoteHost } from './backends.ts';

/** Says that this window's commands run on another machine. */
export function RemoteChip(): ReactNode {
  if (!remoteHost) return null;
  return (
    <button
      type="button"
      aria-label={`Backend: ${remoteHost}`}
      className="mx-2 mb-1.5 flex h-7 shrink-0 items-center gap-2 rounded-md bg-accent-soft px-2 text-xs font-medium text-accent-ink"
      onClick={openBackends}
    >
      <MonitorCloud />
      <span className="truncate">{remoteHost}</span>
    </button>
  );
}
