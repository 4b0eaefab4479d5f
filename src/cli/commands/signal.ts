import { once } from 'node:events';
import { openBackend } from '../../backend/backend.ts';
import { AppError, parseInput } from '../../backend/base/errors.ts';
import {
  addAgent,
  holderOf,
  listAgents,
  removeAgent,
} from '../../backend/channels/signal/agents.ts';
import { getSignal, setUpSignal } from '../../backend/channels/signal/status.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { SignalAgentName, SignalSetup } from '../../contracts/signal.ts';
import type { SignalStatus } from '../../contracts/signal.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { printNote, printResult, printText } from '../output.ts';
import type { OutputOptions } from '../output.ts';
import { stopRequested } from '../stopping.ts';

const NOT_RUNNING = 'It connects while the app or `goosefactory serve` runs.';

function describe({ account, isConnected, problem }: SignalStatus): string {
  if (!account) return problem ?? 'Signal is off. Set it up with: goosefactory signal setup NUMBER';
  return isConnected
    ? `${account} is connected.`
    : `${account} is not connected. ${problem ?? NOT_RUNNING}`;
}

export async function status(options: OutputOptions): Promise<void> {
  await using backend = await openBackend(process.env);
  const owner = await localOwner(backend.store);
  const state = await getSignal(backend, owner);
  const agents = await listAgents(backend.store, owner);
  const keys = agents.length > 0 ? [`Agents: ${agents.map(({ name }) => name).join(', ')}`] : [];
  printResult(options, { ...state, agents }, [describe(state), ...keys].join('\n'));
}

export async function setUp(given: unknown): Promise<void> {
  refuseUnderAgent('signal setup');
  const setup = parseInput(SignalSetup, given);
  await using backend = await openBackend(process.env);
  await setUpSignal(backend, await localOwner(backend.store), setup);
  printText(`Saved. ${NOT_RUNNING}`);
}

export async function add(name: string, options: OutputOptions): Promise<void> {
  refuseUnderAgent('signal add-agent');
  await using backend = await openBackend(process.env);
  const { store } = backend;
  const agent = await addAgent(store, await localOwner(store), parseInput(SignalAgentName, name));
  printResult(options, agent, agent.key);
  if (!options.json) printNote('It is not shown again.');
}

export async function remove(name: string): Promise<void> {
  refuseUnderAgent('signal remove-agent');
  await using backend = await openBackend(process.env);
  const owner = await localOwner(backend.store);
  const agent = (await listAgents(backend.store, owner)).find((each) => each.name === name);
  if (!agent) throw new AppError('NOT_FOUND', `There is no agent named ${name}.`);
  await removeAgent(backend.store, owner, agent.id);
  printText(`The key of ${name} no longer works.`);
}

export async function mcp(): Promise<void> {
  const stopped = stopRequested();
  const key = process.env.GOOSEFACTORY_SIGNAL_KEY?.trim();
  await using backend = await openBackend(process.env);
  await holderOf(backend.store.db, key);
  const { serveStdio } = await import('@modelcontextprotocol/server/stdio');
  const { signalServer } = await import('../../backend/api/mcp/signal.ts');
  const served = serveStdio(() => signalServer(backend, key));
  await Promise.race([stopped, once(process.stdin, 'end')]);
  await served.close();
}
