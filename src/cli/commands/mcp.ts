import { once } from 'node:events';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { createMcpServer } from '../../backend/api/mcp/server.ts';
import { workplaceAt } from '../../backend/api/mcp/workplace.ts';
import { openBackend, startFactoryWorker } from '../../backend/backend.ts';
import { AppError } from '../../backend/base/errors.ts';
import { outerBuiltIns } from '../../backend/built-ins.ts';
import { BUILT_INS, loadBuiltIn } from '../../backend/extensions/builtins/registry.ts';
import { briefingOf } from '../../backend/extensions/builtins/requests.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { isUnderAgent, refuseUnderAgent } from '../agent-shell.ts';
import { stopRequested } from '../stopping.ts';

export async function mcp(
  name: string,
  { hostConfirms }: { hostConfirms?: boolean },
): Promise<void> {
  const names = BUILT_INS.map(({ id }) => id);
  if (!names.includes(name))
    throw new AppError(
      'NOT_FOUND',
      `There is no built-in named ${name}. There are: ${names.join(', ')}.`,
    );
  if (hostConfirms) refuseUnderAgent('mcp --host-confirms');
  // Under an agent's shell, the client that would answer an elicitation is the model.
  const confirmedBy = hostConfirms ? 'host' : isUnderAgent() ? 'queue' : 'elicitation';

  const stopped = stopRequested();
  await using backend = await openBackend(process.env);
  const owner = await localOwner(backend.store);
  const builtIn = await loadBuiltIn(
    name,
    outerBuiltIns(() => backend, owner),
  );
  await using _worker = name === 'factory' ? await startFactoryWorker(backend) : undefined;
  const place = workplaceAt(backend, process.cwd());
  const instructions = `${builtIn.instructions}\n\n${await briefingOf(builtIn, place)}`.trim();
  const served = serveStdio(({ era }) =>
    createMcpServer({
      name,
      builtIn: { ...builtIn, instructions },
      place,
      confirmedBy,
      updates: era === 'modern' ? 'all' : 'subscribed',
    }),
  );
  await Promise.race([stopped, once(process.stdin, 'end')]);
  await served.close();
}
