// What an app is told of where it shows, in the standard's form and in mcp-ui's.
import type { Tool } from '@modelcontextprotocol/client';
import type { McpUiHostContext } from '@modelcontextprotocol/ext-apps/app-bridge';
import type { AppPage } from '../../../contracts/app.ts';
import { isEmbeddedPage } from '../../../contracts/app-sources.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import { desktop } from '../../api/session.ts';
import { type AppView, stageSpace } from '../views.ts';
import { MAX_INLINE_HEIGHT } from './actions.ts';
import { currentLook } from './look.ts';
import { DISPLAY_MODES, displayModeOf } from './standard.ts';

function dimensionsOf(view: AppView): McpUiHostContext['containerDimensions'] {
  const space = (view.isStaged ? stageSpace : view.space).get();
  const width = space?.clientWidth ?? 0;
  return view.isStaged
    ? { width, height: space?.clientHeight ?? 0 }
    : { width, maxHeight: MAX_INLINE_HEIGHT };
}

function asMcpTool({
  id: _id,
  extension: _extension,
  meta,
  ...tool
}: NonNullable<AppPage['tool']>): Tool {
  return { ...tool, _meta: meta } as Tool;
}

export function hostContextFor(view: AppView, { tool }: AppPage): McpUiHostContext {
  const { theme, variables } = currentLook();
  return {
    theme,
    styles: { variables },
    displayMode: displayModeOf(view),
    availableDisplayModes: DISPLAY_MODES,
    containerDimensions: dimensionsOf(view),
    locale: navigator.language,
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    platform: desktop ? 'desktop' : 'web',
    toolInfo: tool && { id: view.identity.callId, tool: asMcpTool(tool) },
  };
}

export function renderDataFor(view: AppView, page: AppPage): JsonObject {
  const current = view.call.get();
  const call = typeof current === 'string' ? undefined : current;
  const content = call?.result?.content.filter((block) => !isEmbeddedPage(block));
  return {
    toolInput: call?.arguments,
    toolOutput: { ...call?.result, content },
    theme: currentLook().theme,
    locale: navigator.language,
    displayMode: displayModeOf(view),
    maxHeight: MAX_INLINE_HEIGHT,
    ...page.renderData,
  };
}
