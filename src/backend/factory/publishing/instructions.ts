// How other clients get a published server.
import { stringify } from 'yaml';
import type { Publication } from '../../../contracts/server.ts';
import { DEFAULT_TIMEOUT_SECONDS } from '../../extensions/config/spec.ts';
import { writeExtensionLink } from '../../extensions/links/extension-link.ts';

export interface Published {
  name: string;
  title: string;
  tarball: string;
  /** Its production address, if it is deployed. */
  url: string | undefined;
  variables: string[];
}

/** Without `file:`, npx takes a path for the program to run. */
export function commandFor(tarball: string): [string, ...string[]] {
  return ['npx', '-y', `file:${tarball}`];
}

export function installLink({ name, title, tarball, url, variables }: Published): string {
  const headers = [{ name: 'Authorization', value: 'Bearer <YOUR_API_KEY>' }];
  return writeExtensionLink({
    kind: 'extension',
    name,
    description: title,
    timeout: DEFAULT_TIMEOUT_SECONDS,
    notes: url ? 'Make its key with: goosefactory keys create --role agent' : '',
    variables: url ? [] : variables.map((variable) => ({ name: variable, hint: '' })),
    server: url ? { uri: url, headers } : { command: commandFor(tarball) },
  });
}

export function snippetsFor({ name, tarball, variables }: Published): Publication['snippets'] {
  const [command, ...args] = commandFor(tarball);
  const env =
    variables.length > 0
      ? Object.fromEntries(variables.map((variable) => [variable, '']))
      : undefined;
  const json = (value: object): string => JSON.stringify(value, null, 2);
  const common = json({ mcpServers: { [name]: { command, args, env } } });
  const forGoose = { enabled: true, type: 'stdio', name, cmd: command, args, env_keys: variables };
  return [
    { client: 'Claude Desktop', file: 'claude_desktop_config.json', text: common },
    { client: 'Cursor', file: '.cursor/mcp.json', text: common },
    {
      client: 'VS Code',
      file: '.vscode/mcp.json',
      text: json({ servers: { [name]: { type: 'stdio', command, args, env } } }),
    },
    { client: 'Goose', file: 'config.yaml', text: stringify({ extensions: { [name]: forGoose } }) },
  ];
}
