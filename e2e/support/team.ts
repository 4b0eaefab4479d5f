// A team server in the test's own process: nodes that share a real PostgreSQL and nothing else.
import { apiAt } from './api.ts';
import { openChat, startBackend } from './backend.ts';
import { teamEnv } from './postgres.ts';

export const PASSWORD = 'a long enough password';

export const codeOf = (link) => new URL(link).hash.replace('#link=', '');

export async function startTeam({ nodes = 1, env, ...options } = {}) {
  const shared = { ...teamEnv(), ...env };
  const first = await startBackend({ ...options, env: shared });
  const second = nodes > 1 && (await startBackend({ ...options, env: shared, hasWorker: false }));
  let count = 0;
  return {
    ...first,
    second,
    /** Invites a person and signs them in. It skips the password, since scrypt is slow on purpose. */
    async join(role, more) {
      const email = `${role}${++count}@example.test`;
      const { person, url: link } = await first.api.post('/v1/people', { email, role, ...more });
      const signIn = await first.authenticator.signInAs(person.id, null);
      const api = apiAt(first.url, signIn.access_token);
      return {
        ...person,
        ...signIn,
        link,
        api,
        onSecond: second && apiAt(second.url, api.key),
        newChat: (settings) => openChat(api, settings),
      };
    },
  };
}
