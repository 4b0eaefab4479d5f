import { serveAcp } from '../../backend/api/acp/connection.ts';
import { openBackend } from '../../backend/backend.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { stopRequested } from '../stopping.ts';

export async function acp(): Promise<void> {
  refuseUnderAgent('acp');
  const stopped = stopRequested();
  await using backend = await openBackend(process.env);
  const owner = await localOwner(backend.store);
  await using connection = serveAcp(backend, owner, process.stdin, process.stdout);
  await Promise.race([stopped, connection.closed]);
}
