import type { linkRoutes } from '../../../../contracts/routes/links.ts';
import type { Installer } from '../../../extensions/installs/installer.ts';
import { setInstallSecrets } from '../../../extensions/installs/stash.ts';
import { openLink } from '../../../extensions/links/open.ts';
import { shareExtension } from '../../../extensions/links/share.ts';
import { searchRegistry } from '../../../extensions/registry/search.ts';
import type { Handlers } from '../handlers.ts';

export function linkHandlers(installer: Installer): Handlers<typeof linkRoutes> {
  const { config } = installer;
  return {
    openLink: ({ actor, body }) => openLink(installer, actor, body),
    setInstallSecrets: ({ actor, params, body }) =>
      setInstallSecrets(installer, actor, params.taskId, body),
    getExtensionLink: ({ actor, params }) => shareExtension(config, actor, params.key),
    searchRegistry: ({ actor, query, signal }) => searchRegistry(config, actor, query, signal),
  };
}
