import type { AppPage, AppPageRequest } from '../../../../contracts/app.ts';
import { metaAt } from '../../../../contracts/app-sources.ts';
import { JsonObject } from '../../../../contracts/common.ts';
import type { Actor } from '../../../../contracts/identity.ts';
import type { Agent } from '../../../agent/agent.ts';
import { appOfCall } from '../../../agent/apps/app-of-call.ts';
import type { AppKey } from '../../../agent/apps/app-of-call.ts';
import { subjectOf } from '../../../agent/apps/modals.ts';
import { declaredSource, embeddedResource, embeddedSource } from '../../../agent/apps/source.ts';
import type { AppSource } from '../../../agent/apps/source.ts';
import { appDocument } from './documents.ts';
import type { Sandbox } from './sandbox.ts';

function readyOn({ speaksStandard, content }: AppSource): AppPage['readyOn'] {
  if (speaksStandard) return 'initialized';
  const isModal = 'html' in content && content.html.includes('factory_modal_ready');
  return isModal ? 'factory_modal_ready' : 'load';
}

/** What mcp-ui's servers put in `_meta`. */
function hintsOf({ meta }: AppSource): Pick<AppPage, 'preferredHeight' | 'renderData'> {
  const height = metaAt(meta, 'mcpui.dev/ui-preferred-frame-size', '1');
  return {
    preferredHeight: (typeof height === 'string' && Number(height.replace(/px$/, ''))) || undefined,
    renderData: JsonObject.safeParse(metaAt(meta, 'mcpui.dev/ui-initial-render-data')).data,
  };
}

export async function openAppPage(
  { agent, sandbox }: { agent: Agent; sandbox: Sandbox },
  actor: Actor,
  key: AppKey,
  { block, ...look }: AppPageRequest,
  signal: AbortSignal,
): Promise<AppPage> {
  const app = await appOfCall(agent, actor, key);
  const source =
    block === undefined
      ? await declaredSource(agent, app, signal)
      : embeddedSource(embeddedResource(app, block));
  const facts = { readyOn: readyOn(source), tool: source.tool, ...hintsOf(source) };
  if ('externalUrl' in source.content) {
    const { externalUrl } = source.content;
    return { ...facts, externalUrl, url: await sandbox.offerExternal(externalUrl) };
  }

  const subject = subjectOf(app, key.callId, { block });
  const url = await sandbox.offerPage(app.extension, {
    html: appDocument(source.content.html, { ...subject, ...look }),
    csp: metaAt(source.meta, 'ui', 'csp'),
    query: new URLSearchParams({
      pipeline_id: subject.pipelineId,
      item_id: subject.itemId,
      modal_type: subject.modalType,
    }),
  });
  return { ...facts, url };
}
