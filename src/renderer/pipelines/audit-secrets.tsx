import type { ReactNode } from 'react';
import { getServer } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { useLive } from '../api/use-live.ts';
import { Secrets } from '../servers/secrets.tsx';
import { Loaded } from '../ui/loaded.tsx';

const ABOUT =
  'A command gets these as variables, and a URL gets MCP_AUTH_TOKEN as its bearer token.';

/** An audited server has no page among the servers, so its secrets are set on its pipeline's. */
export function AuditSecrets({ name }: { name: string }): ReactNode {
  const reading = useLive('pipeline:*', ['server', name], () =>
    dataOf(getServer({ path: { name } })),
  );
  return (
    <Loaded what="its secrets" reading={reading}>
      {(server) => <Secrets server={server} about={ABOUT} />}
    </Loaded>
  );
}
