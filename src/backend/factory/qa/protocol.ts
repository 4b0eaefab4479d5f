// Whether a server speaks MCP as clients expect.
import type { TestCheck } from '../../../contracts/evidence.ts';
import { listToolsOf } from '../servers/calls.ts';
import { startListening } from '../servers/server-process.ts';
import type { Bench } from './bench.ts';
import { dataOf, listOf } from './mock/data.ts';
import { NO_API } from './project.ts';
import { attempt, CannotRun, checked } from './report.ts';
import type { ListedTool, Session } from './session.ts';

const METHOD_NOT_FOUND = -32_601;
const MAX_RESOURCES_READ = 3;

/** The code of the protocol error with which the server answers, if it does. */
async function errorCode(session: Session, asked: Promise<unknown>): Promise<number | undefined> {
  try {
    await asked;
    return undefined;
  } catch (error) {
    const { code } = Object(error);
    if (session.death || typeof code !== 'number') throw error;
    return code;
  }
}

async function resourceProblem(session: Session): Promise<string | undefined> {
  const resources = await session.list('resources');
  if (resources.length === 0) throw new CannotRun('It has no resources.');
  if (resources.some(({ uri, name }) => !uri || !name)) return 'A resource lacks its uri or name.';
  for (const { uri } of resources.slice(0, MAX_RESOURCES_READ)) {
    const parts = listOf((await session.request('resources/read', { uri })).contents).map(dataOf);
    if (!parts.some((part) => typeof (part.text ?? part.blob) === 'string'))
      return `${String(uri)} has no content.`;
  }
  return undefined;
}

export async function protocolChecks(session: Session, tools: ListedTool[]): Promise<TestCheck[]> {
  const { name, version } = session.client.getServerVersion() ?? {};
  const checks = [
    checked('It gives its name and version', !(name && version) && 'One of them is empty.'),
    checked('It lists tools', tools.length === 0 && 'It has none.'),
    await attempt('An unknown method is refused', async () => {
      const code = await errorCode(session, session.request('no/such_method'));
      return code !== METHOD_NOT_FOUND && `It answers ${code ?? 'a result'}, and not -32601.`;
    }),
    await attempt('An unknown tool is refused', async () => {
      const asked = session.call('no_such_tool_exists', {});
      const isRefused = (await errorCode(session, asked)) !== undefined || (await asked).isError;
      return !isRefused && 'It answers as if the call had worked.';
    }),
    await attempt('Its resources can be listed and read', () => resourceProblem(session)),
    await attempt('Its prompts can be listed', async () => {
      const prompts = await session.list('prompts');
      if (prompts.length === 0) throw new CannotRun('It has no prompts.');
      return prompts.some((prompt) => !prompt.name) && 'A prompt has no name.';
    }),
    await attempt('Its list of tools stays the same', async () => {
      const again = new Set((await session.tools()).map((tool) => tool.name));
      const lost = tools.find((tool) => !again.has(tool.name));
      return lost && `${lost.name} is gone from a second list.`;
    }),
  ];
  if (!session.noise) return checks;
  const [line] = session.noise;
  return [...checks, checked('Only messages go to stdout', line && `It printed: ${line}`)];
}

/** A deployment runs the server in this way. */
export function httpCheck(bench: Bench, cwd: string, tools: ListedTool[]): Promise<TestCheck> {
  return attempt('It serves the same tools over HTTP, only with its token', async () => {
    const token = crypto.randomUUID();
    const { child, origin } = await startListening(bench.children, {
      args: ['dist/server.mjs', '--http', '0'],
      cwd,
      variables: { MCP_AUTH_TOKEN: token, API_BASE_URL: NO_API },
    });
    try {
      const signal = AbortSignal.any([bench.signal, AbortSignal.timeout(60_000)]);
      const { status } = await fetch(`${origin}/mcp`, { method: 'POST', body: '{}', signal });
      if (status !== 401) return `With no token it answers HTTP ${status}.`;
      const listed = await listToolsOf({ origin, token, [Symbol.dispose]() {} }, signal);
      const isSame = listed.map(({ name }) => name).join() === tools.map(({ name }) => name).join();
      return !isSame && 'The two lists differ.';
    } finally {
      child.end();
      await child.exited;
    }
  });
}
