// The link to a host that speaks MCP Apps.
import { App } from '@modelcontextprotocol/ext-apps';
import type { McpUiHostContext } from '@modelcontextprotocol/ext-apps';
import { version } from '../../../package.json';

function follow({ theme, containerDimensions }: McpUiHostContext): void {
  const root = document.documentElement;
  if (theme) root.dataset.theme = theme;
  if (containerDimensions) root.toggleAttribute('data-fills', 'height' in containerDimensions);
}

/** `listen` runs before the handshake, so that no early message is missed. */
export async function joinHost(name: string, listen: (app: App) => void): Promise<App> {
  const app = new App(
    { name, version },
    { availableDisplayModes: ['inline', 'pip', 'fullscreen'] },
  );
  app.addEventListener('hostcontextchanged', follow);
  listen(app);
  await app.connect();
  follow(app.getHostContext() ?? {});
  return app;
}

export function textOf({ content = [] }: { content?: { type: string; text?: string }[] }): string {
  return content.flatMap(({ text }) => text ?? []).join('\n');
}
