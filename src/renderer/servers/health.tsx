import { CircleAlert, CircleCheck, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ServerStatus } from '../../contracts/server.ts';
import { sentence } from '../lib/format.ts';
import { Badge } from '../ui/badge.tsx';

/** Calls and logs raise no event, so a page that shows them reads again this often. */
export const POLL_MS = 5000;

const LOOKS = {
  healthy: { tone: 'success', icon: CircleCheck },
  degraded: { tone: 'warning', icon: CircleAlert },
  failing: { tone: 'danger', icon: CircleX },
} as const;

export function Health({ server: { health, deployments } }: { server: ServerStatus }): ReactNode {
  if (health !== 'unknown') return <Badge {...LOOKS[health]}>{sentence(health)}</Badge>;
  return (
    <Badge>{(deployments.production ?? deployments.staging) ? 'Stopped' : 'Not deployed'}</Badge>
  );
}

export function formatLatency(ms: number): string {
  return `${Math.round(ms).toLocaleString('en')} ms`;
}
