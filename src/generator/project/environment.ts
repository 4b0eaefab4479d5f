import { variablesOf } from '../../runtime/auth/variables.ts';
import type { Analysis } from '../analysis.ts';
import type { Catalog } from '../catalog/catalog.ts';

type Setting = [name: string, fallback: string, meaning: string];

export const SETTINGS: Setting[] = [
  ['API_HEADERS', '', 'More headers for each request, as a JSON object'],
  ['API_READ_ONLY', '0', 'With 1, only tools that read are listed or run'],
  ['API_TIMEOUT_MS', '30000', 'For each attempt, the whole response included'],
  ['API_RETRIES', '2', 'More attempts, for reads, PUT and DELETE only'],
  ['API_MAX_WAIT_MS', '20000', 'A rate limit that lasts longer is reported, not waited for'],
  ['API_CONCURRENCY', '6', 'Requests at once'],
  ['API_BREAKER_FAILURES', '5', 'Failed calls in a row that pause all calls; 0 never pauses'],
  ['API_BREAKER_PAUSE_MS', '30000', 'How long that pause is'],
  ['API_CACHE_SECONDS', '0', 'How long reads are cached; any write empties the cache'],
  ['API_FILE_FOLDERS', '', 'Folders from which files may be uploaded, separated as in PATH'],
  ['MAX_RESULT_CHARS', '20000', 'A longer result comes in pieces'],
  ['MCP_AUTH_TOKEN', '', 'The bearer token of HTTP clients; needed off loopback'],
  ['MCP_ALLOWED_ORIGINS', '', 'Origins of web pages that may call over HTTP, separated by commas'],
  ['LOG_LEVEL', 'info', 'debug, info, warn, error or silent'],
];

const OAUTH_SETTINGS: Setting[] = [
  ['API_SCOPES', '', 'In place of the scopes that the operations name'],
  ['API_TOKEN_URL', '', "In place of the description's token address"],
  ['API_AUTHORIZATION_URL', '', "In place of the description's sign-in address"],
  ['API_DEVICE_URL', '', 'The address for login --device'],
  [
    'API_LOGIN_PORT',
    '',
    'The port of http://127.0.0.1:PORT/callback, if the provider needs a fixed one',
  ],
];

export function credentialVariables({ schemes }: Catalog): string[] {
  return [...new Set(Object.values(schemes).flatMap(variablesOf))];
}

const comment = (text: string): string => `# ${text.replace(/[^ -~]/g, '?')}`;
const optional = ([name, fallback, meaning]: Setting): string =>
  `${comment(meaning)}\n# ${name}=${fallback}`;

export function envExample(catalog: Catalog, { auth, isAuthUndeclared }: Analysis): string {
  const seen = new Set<string>();
  const credentials = auth.map(({ how, variables }) => {
    const fresh = variables.filter((name) => !seen.has(name) && seen.add(name));
    const note = isAuthUndeclared ? `${how}, if the API needs it` : how;
    return [comment(note), ...fresh.map((name) => `${name}=`)].join('\n');
  });
  const oauth = Object.values(catalog.schemes).flatMap(({ kind, suffix }) =>
    kind === 'oauth'
      ? OAUTH_SETTINGS.map(([name, ...rest]): Setting => [name + suffix, ...rest])
      : [],
  );
  if (oauth.length > 0) oauth.push(['API_TOKEN_FILE', '', 'Where login keeps its tokens']);
  const address = catalog.baseUrl
    ? `In place of ${catalog.baseUrl}`
    : "The API's address, which must be set";
  const blocks = [
    comment('Copy this to .env, which the server reads. Its real environment wins.'),
    `${comment(address)}\nAPI_BASE_URL=`,
    ...credentials,
    ...[...oauth, ...SETTINGS].map(optional),
  ];
  return `${blocks.join('\n\n')}\n`;
}
