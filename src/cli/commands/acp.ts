import { Readable, Writable } from 'node:stream';
import { ndJsonStream } from '@agentclientprotocol/sdk';
import { onlySchedules } from '../../backend/agent/schedules/jobs.ts';
import { connectAcp } from '../../backend/api/acp/connection.ts';
import { openBackend, startWorker } from '../../backend/backend.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { acpSetupOf } from '../acp-options.ts';
import type { AcpFlags } from '../acp-options.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { stopRequested } from '../stopping.ts';

export async function acp(flags: AcpFlags): Promise<void> {
  refuseUnderAgent('acp');
  const stopped = stopRequested();
  await using backend = await openBackend(process.env);
  const owner = await localOwner(backend.store);
  const setup = await acpSetupOf(backend.config, flags);
  const stream = ndJsonStream(
    Writable.toWeb(process.stdout),
    Readable.toWeb(process.stdin) as ReadableStream,
  );
  await using connection = connectAcp(backend, owner, stream, setup);
  await using _worker = flags.enableScheduler
    ? await startWorker(backend, onlySchedules(backend.store.db))
    : undefined;
  await Promise.race([stopped, connection.closed]);
}
