import { Check, CircleAlert, KeyRound, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Extension, ExtensionStatus } from '../../contracts/extension.ts';
import { formatCount, plural } from '../lib/format.ts';
import { Badge, type Tone } from '../ui/badge.tsx';

const STATUSES: Record<ExtensionStatus, { label: string; tone?: Tone; icon?: LucideIcon }> = {
  disabled: { label: 'Off' },
  idle: { label: 'Not started' },
  starting: { label: 'Starting', icon: LoaderCircle },
  running: { label: 'Running', tone: 'success', icon: Check },
  needs_sign_in: { label: 'Needs sign-in', tone: 'warning', icon: KeyRound },
  failed: { label: 'Failed', tone: 'danger', icon: CircleAlert },
  invalid: { label: 'Cannot be used', tone: 'warning', icon: CircleAlert },
};

export function StatusBadge({ status }: { status: ExtensionStatus }): ReactNode {
  const { label, ...look } = STATUSES[status];
  return <Badge {...look}>{label}</Badge>;
}

export function formatTokens(tokens: number): string {
  return `${formatCount(tokens)} tokens`;
}

/** Null until it has run. */
export function costOf({
  toolCount,
  tokens,
}: Pick<Extension, 'toolCount' | 'tokens'>): string | null {
  return toolCount === null ? null : `${plural(toolCount, 'tool')} · ${formatTokens(tokens ?? 0)}`;
}
