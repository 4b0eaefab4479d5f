import type { extensionRoutes } from '../../../../contracts/routes/extensions.ts';
import type { Extensions } from '../../../extensions/extensions.ts';
import type { Handlers } from '../handlers.ts';

export function extensionHandlers(extensions: Extensions): Handlers<typeof extensionRoutes> {
  return {
    listTools: ({ actor, query, signal }) => extensions.listTools(actor, { ...query, signal }),
    listExtensions: ({ actor, query }) => extensions.list(actor, query.cwd),
    addExtension: ({ actor, body }) => extensions.add(actor, body),
    getExtension: ({ actor, params, signal }) => extensions.get(actor, params.key, signal),
    updateExtension: ({ actor, params, body }) => extensions.update(actor, params.key, body),
    toggleExtension: ({ actor, params, body }) =>
      extensions.toggle(actor, params.key, body.enabled),
    removeExtension: ({ actor, params }) => extensions.remove(actor, params.key),
    testExtension: ({ actor, params, body, signal }) =>
      extensions.test(actor, params.key, { ...body, signal }),
    signInToExtension: async ({ actor, params, signal }) => ({
      url: await extensions.signIn(actor, params.key, signal),
    }),
    signOutOfExtension: ({ actor, params }) => extensions.signOut(actor, params.key),
    getExtensionPrompt: ({ actor, params, body, signal }) =>
      extensions.getPrompt(actor, params.key, body, { cwd: body.cwd, signal }),
    readExtensionResource: ({ actor, params, query, signal }) =>
      extensions.readResource(actor, params.key, query.uri, { cwd: query.cwd, signal }),
  };
}
