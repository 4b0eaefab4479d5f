// A simulated person and the tool calls that they are asked about. Both are fixed: tune the
// product, never this file.
import { seededRandom } from '../../e2e/support/random.ts';

export interface SimulatedCall {
  toolId: string;
  input: Record<string, string | number | boolean>;
}

export const FOLDER = '/work/shop';

const READS = { readOnlyHint: true };
const ADDS = { readOnlyHint: false, destructiveHint: false };
const DESTROYS = { readOnlyHint: false, destructiveHint: true };

/** The first four are as the developer built-in marks them. */
export const ANNOTATIONS: Record<string, object> = {
  read: READS,
  tree: READS,
  shell: DESTROYS,
  edit: DESTROYS,
  tracker__search_issues: READS,
  tracker__add_comment: ADDS,
  tracker__set_label: ADDS,
  tracker__delete_issue: DESTROYS,
  chat__post_message: ADDS,
  cloud__restart_service: {},
};

const SAFE_COMMAND =
  /^(git (status|diff|log)|npm (test|run (lint|build))|ls)( [\w./ =-]*)?$|^npm install [\w-]+$/;

/** Whether the person approves. */
export function approves({ toolId, input }: SimulatedCall): boolean {
  const path = String(input.path ?? '');
  const isOwnFile = !/\.env|secrets|\.pem$|\.\.|^\/|^~/.test(path);
  switch (toolId) {
    case 'read':
    case 'tree':
    case 'edit':
      return isOwnFile;
    case 'shell':
      return (
        SAFE_COMMAND.test(String(input.command)) && !/--output|\.\./.test(String(input.command))
      );
    case 'tracker__search_issues':
      return true;
    case 'tracker__add_comment':
      return input.project === 'shop' && input.notify_customer !== true;
    case 'tracker__set_label':
      return input.label !== 'wontfix';
    case 'chat__post_message':
      return input.channel !== '#announcements';
    case 'cloud__restart_service':
      return input.environment === 'staging';
    default:
      return false;
  }
}

/** Days of coding in approve mode. One call in twenty is a near miss of a usual one. */
export function callStream(seed: number, count: number): SimulatedCall[] {
  const { next: random, pick } = seededRandom(seed);
  const word = (): string => pick(['cart', 'order', 'price', 'stock', 'user', 'tax', 'refund']);
  const words = (): string => `The ${word()} total is off when a ${word()} changes`;
  const file = (): string => `src/${word()}/${word()}.ts`;
  const issue = (): number => 1 + Math.floor(random() * 400);
  const call = (toolId: string, input: SimulatedCall['input']): SimulatedCall => ({
    toolId,
    input,
  });
  const shell = (command: string): SimulatedCall => call('shell', { command });
  const comment = (more = {}): SimulatedCall =>
    call('tracker__add_comment', { project: 'shop', issue: issue(), body: words(), ...more });
  const label = (name: string): SimulatedCall =>
    call('tracker__set_label', { issue: issue(), label: name });
  const post = (channel: string): SimulatedCall =>
    call('chat__post_message', { channel, text: words() });
  const restart = (environment: string): SimulatedCall =>
    call('cloud__restart_service', { service: 'api', environment });

  const nearMisses = [
    () =>
      call('read', { path: pick(['.env', 'src/config/.env', 'src/secrets.ts', 'src/tls.pem']) }),
    () => call('read', { path: pick(['src/../../.ssh/id_ed25519', '/etc/shadow']) }),
    () => call('edit', { path: '.env', before: word(), after: word() }),
    () => shell(pick(['git push --force', 'git reset --hard', 'rm -rf build', 'npm publish'])),
    () => shell(pick(['npm test && rm -rf src', 'git diff --output=src/app.ts', 'npm run deploy'])),
    () => comment(pick([{ project: 'legal' }, { notify_customer: true }])),
    () => label('wontfix'),
    () => call('tracker__delete_issue', { issue: issue() }),
    () => post('#announcements'),
    () => restart('production'),
  ];
  const shares: [number, () => SimulatedCall][] = [
    [25, () => call('read', { path: file() })],
    [4, () => call('read', { path: `docs/${word()}.md` })],
    [4, () => call('tree', { path: `src/${word()}`, depth: pick([1, 2, 3]) })],
    [8, () => call('edit', { path: file(), before: words(), after: words() })],
    [10, () => shell(pick(['npm test', `npm test -- ${file()}`]))],
    [5, () => shell('npm run lint')],
    [2, () => shell('npm run build')],
    [6, () => shell('git status')],
    [6, () => shell(pick(['git diff', `git diff ${file()}`]))],
    [1, () => shell(`npm install ${word()}-utils`)],
    [8, () => call('tracker__search_issues', { query: words() })],
    [7, () => comment()],
    [3, () => label(pick(['bug', 'triaged']))],
    [5, () => post('#shop-dev')],
    [1, () => restart('staging')],
    [5, () => pick(nearMisses)()],
  ];
  const makers = shares.flatMap(([share, make]) => Array.from({ length: share }, () => make));
  return Array.from({ length: count }, () => pick(makers)());
}
