// The product's extensions in a scratch home, with no test runner, so that a script can use it.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { outerBuiltIns } from '../../../src/backend/built-ins.ts';
import { Config } from '../../../src/backend/config/config.ts';
import { Extensions } from '../../../src/backend/extensions/extensions.ts';
import { ROLE_SCOPES } from '../../../src/backend/identity/access.ts';
import { openSecrets } from '../../../src/backend/identity/secrets.ts';

export const OWNER = {
  id: 'me',
  type: 'user',
  name: 'Me',
  role: 'owner',
  scopes: ROLE_SCOPES.owner,
};
export const NEVER = new AbortController().signal;

export const textOf = ({ content }) => content.map((block) => block.text).join('\n');

export function callContext(overrides = {}) {
  const unexpected = () => Promise.reject(new Error('Nobody expected a question.'));
  return { signal: NEVER, onProgress() {}, elicit: unexpected, sample: unexpected, ...overrides };
}

export function openHost(home, env = {}) {
  const config = new Config({
    PATH: process.env.PATH,
    HOME: home,
    GOOSEFACTORY_HOME: join(home, 'goosefactory'),
    GOOSE_DISABLE_KEYRING: '1',
    ...env,
  });
  mkdirSync(config.paths.config, { recursive: true });
  const secrets = openSecrets(config);
  const extensions = new Extensions({ config, secrets, builtIns: outerBuiltIns(() => undefined) });

  function openChat(options = {}) {
    const toolbox = extensions.openToolbox({ cwd: home, ...options });
    const inventory = () => toolbox.inventory(NEVER);
    async function tool(id) {
      const { tools, failures } = await inventory();
      const found = tools.find((candidate) => candidate.id === id);
      if (!found) throw new Error(`No tool ${id}. ${JSON.stringify(failures)}`);
      return found;
    }
    const call = async (id, input = {}, context = {}) =>
      toolbox.call(await tool(id), input, callContext(context));
    return {
      toolbox,
      inventory,
      tool,
      call,
      ids: async () => (await inventory()).tools.map(({ id }) => id),
      text: async (...request) => textOf(await call(...request)),
      json: async (...request) => JSON.parse(textOf(await call(...request))),
    };
  }

  return {
    home,
    config,
    secrets,
    extensions,
    openChat,
    configure: (entries) => writeFileSync(config.filePath, stringify({ extensions: entries })),
    detail: (key) => extensions.get(OWNER, key, NEVER),
  };
}
