import { argumentName } from '../../runtime/tools/input.ts';
import type { Operation, Task } from '../../runtime/types.ts';
import type { Analysis } from '../analysis.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type { Warning } from '../description.ts';
import { SETTINGS } from './environment.ts';
import { code, page, prose, table } from './markdown.ts';

const NAMES_SHOWN = 30;

const fence = (language: string, text: string): string => `\`\`\`${language}\n${text}\n\`\`\``;

function names(ids: string[]): string {
  const more = ids.length > NAMES_SHOWN ? ` and ${ids.length - NAMES_SHOWN} more` : '';
  return ids.slice(0, NAMES_SHOWN).map(code).join(', ') + more;
}

function authTable({ auth, isAuthUndeclared }: Analysis): string {
  const rows = auth.map(({ how, variables }) => [prose(how), variables.map(code).join(', ')]);
  const note = isAuthUndeclared
    ? 'The description names no credential. One of these is sent if it is set.\n\n'
    : '';
  return note + table(['Credential', 'Variables'], rows);
}

export function readme(catalog: Catalog, analysis: Analysis): string {
  const { name, title, description, baseUrl, tools, tokens, schemes, apps } = catalog;
  const client = {
    mcpServers: { [name]: { command: 'node', args: [`/path/to/${name}/dist/server.mjs`] } },
  };
  const reach =
    tools === 'all'
      ? 'Each is a tool'
      : 'A model finds them with `search_operations`, reads one with `describe_operation`, and runs it with `call_read_operation` or `call_write_operation`';
  return page(
    `# ${name}`,
    `An MCP server for ${prose(title)}, with ${analysis.operations.total} operations. ${reach}, which costs a chat about ${tokens} tokens. [TOOLS.md](TOOLS.md) lists them, and [ANALYSIS.md](ANALYSIS.md) has what is known of the API.`,
    description && `> ${prose(description.slice(0, 600))}`,
    '## Run it',
    'It needs Node 20 or later, and no install.',
    fence(
      'sh',
      [
        'cp .env.example .env              # then fill it in',
        'node dist/server.mjs check        # does the API answer?',
        'node dist/server.mjs              # MCP on stdio',
        'node dist/server.mjs --http 8000  # MCP at http://127.0.0.1:8000/mcp',
      ].join('\n'),
    ),
    'In an MCP client:',
    fence('json', JSON.stringify(client, null, 2)),
    '## Settings',
    baseUrl
      ? `Requests go to ${code(baseUrl)}, unless \`API_BASE_URL\` is set.`
      : "Set `API_BASE_URL` to the API's address.",
    authTable(analysis),
    Object.values(schemes).some(({ kind }) => kind === 'oauth') &&
      'To act as a person, set `API_CLIENT_ID` and run `node dist/server.mjs login`, or `login --device` where there is no browser. The tokens are kept outside this folder, and are renewed when they run out.',
    table(
      ['Variable', 'Default', 'Meaning'],
      SETTINGS.map(([variable, fallback, meaning]) => [code(variable), fallback, meaning]),
    ),
    apps.length > 0 &&
      `## Apps\n\nA host that shows MCP apps draws results as: ${apps.join(', ')}.`,
    '## Change it',
    table(
      ['File', 'For', 'On a rebuild'],
      [
        [
          '`overlay.yaml`',
          'Renaming, describing, hiding and pinning tools; fixed arguments; tasks',
          'Kept, and applied',
        ],
        ['`hooks.mjs`', 'Signing requests', 'Kept'],
        ['`src/tools/`', 'The operations, a module for each group', 'Written again'],
        ['`src/runtime/`', 'Requests, auth, results and the protocol', 'Written again'],
      ],
    ),
    'Rebuild with `goosefactory build SPEC --out .`. Files that you add are left alone, and a generated file that you changed is first renamed to end in `.bak`. After a change in `src`, with Node 20.19 or later:',
    fence('sh', 'npm install && npm run build && npm test'),
    '## Deploy it',
    'The image serves HTTP on `PORT` (8000), with `/health`, and finishes its calls when it is told to stop. Clients send `MCP_AUTH_TOKEN` as a bearer token. `railway.json` uses the same image.',
    fence(
      'sh',
      [
        `docker build -t ${name} .`,
        `docker run --env-file .env -p 8000:8000 ${name}`,
        '',
        `kubectl create secret generic ${name} --from-env-file=.env`,
        'kubectl apply -f kubernetes.yaml',
      ].join('\n'),
    ),
    'Before you publish `server.json` to the MCP registry, put your own namespace in its `name` and in `mcpName` in `package.json`.',
    '## Limits',
    [
      '- All clients of one server share its credentials.',
      '- The rest of a cut result is kept for 15 minutes, in the process that cut it.',
      '- A request is only as right as the description that it was made from.',
    ].join('\n'),
  );
}

function operationRow(operation: Operation): string[] {
  const {
    id,
    title,
    method,
    path,
    graphql,
    access,
    deprecated,
    parameters = [],
    body,
    fixed = {},
  } = operation;
  const args = [
    ...parameters.map((each) => [argumentName(each), each.required] as const),
    ...(body ? [['body', body.required] as const] : []),
  ];
  const shown = args
    .filter(([name]) => !Object.hasOwn(fixed, name))
    .map(([name, required]) => (required ? `**${code(name)}**` : code(name)));
  const route = graphql ? `${graphql.kind} ${graphql.field}` : `${method} ${path}`;
  return [
    code(id),
    `${prose(title)}${deprecated ? ' (deprecated)' : ''}`,
    access,
    code(route),
    shown.join(', '),
  ];
}

function taskRow({ id, description, access, steps }: Task): string[] {
  return [
    code(id),
    prose(description),
    access,
    steps.map(({ call }) => code(call)).join(', then '),
  ];
}

export function toolsPage({ groups, tasks }: Catalog): string {
  return page(
    '# Tools',
    'Required arguments are bold. A call also takes `_fields` to keep only some fields, `_pages` to join several pages of a list, and `_continue` for the rest of a cut result.',
    tasks.length > 0 &&
      `## Tasks\n\n${table(['Tool', 'Does', 'Access', 'Calls'], tasks.map(taskRow))}`,
    ...groups.flatMap(({ name, description, operations }) => {
      const rows = operations.filter(({ hidden }) => !hidden).map(operationRow);
      if (rows.length === 0) return [];
      return [
        `## ${name}`,
        description && prose(description),
        table(['Operation', 'Does', 'Access', 'Request', 'Arguments'], rows),
      ];
    }),
  );
}

export function analysisPage(catalog: Catalog, analysis: Analysis, warnings: Warning[]): string {
  const { operations, groups, paging, rateLimits, deprecated, apps } = analysis;
  const tableOr = (none: string, heading: string[], rows: string[][]): string =>
    rows.length > 0 ? table(heading, rows) : none;
  const warningLine = ({ operation, message, skipped }: Warning): string =>
    `- ${skipped ? '**Skipped** ' : ''}${operation ? `${code(operation)}: ` : ''}${prose(message)}`;
  return page(
    `# Analysis of ${prose(catalog.title)}`,
    `Version ${prose(catalog.version)}, with ${operations.total} operations: ${operations.read} read, ${operations.write} write and ${operations.delete} delete.`,
    '## Auth',
    authTable(analysis),
    '## Groups',
    tableOr(
      'There are none.',
      ['Group', 'Operations'],
      groups.map(({ name, operations: count }) => [name, String(count)]),
    ),
    '## Paging',
    tableOr(
      'None was found. A `Link` header is followed all the same.',
      ['Style', 'Operations'],
      paging.map((each) => [each.style, names(each.operations)]),
    ),
    '## Rate limits',
    ...rateLimits.notes.map((note) => `> ${prose(note)}`),
    `${rateLimits.headers.length > 0 ? `Responses carry ${names(rateLimits.headers)}.` : 'The description names no rate-limit header.'} The server honours \`Retry-After\` and the usual \`RateLimit\` headers.`,
    '## Deprecations',
    deprecated.length > 0
      ? deprecated.map((id) => `- ${code(id)}`).join('\n')
      : 'No operation is deprecated.',
    '## App candidates',
    tableOr(
      'No response has a shape that an app draws.',
      ['App', 'Operations'],
      apps.map((each) => [each.kind, names(each.operations)]),
    ),
    '## Warnings',
    warnings.map(warningLine).join('\n') || 'The description was read with none.',
  );
}
