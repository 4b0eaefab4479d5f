// What an extension's modal is about, and what becomes of its response.
import type { AppChoice } from '../../../contracts/app.ts';
import { displayOf, isEmbeddedPage } from '../../../contracts/app-sources.ts';
import type { ModalResponse } from '../../../contracts/feedback.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { FactoryModalContext } from '../../../contracts/modal.ts';
import { shorten } from '../../base/text.ts';
import { giveFeedback } from '../../learning/feedback.ts';
import type { Agent } from '../agent.ts';
import { toCall } from '../chats/call-records.ts';
import { resultText } from '../context/results.ts';
import { appOfCall, storedCall } from './app-of-call.ts';
import type { AppKey, CallApp } from './app-of-call.ts';
import { embeddedResource } from './source.ts';

const MAX_NAME = 200;
const MAX_PREVIEW = 2000;
const NO_PREDICTION = 0.5;

export type ModalSubject = Omit<FactoryModalContext, 'theme' | 'accentColor'>;

/** From the stored result and the query of its `ui://` address, which a running page cannot change. */
export function subjectOf(app: CallApp, callId: string, { block }: AppChoice): ModalSubject {
  const uri = block === undefined ? (app.appUri ?? '') : embeddedResource(app, block).uri;
  const query = new URLSearchParams(/\?([^#]*)/.exec(uri)?.[1]);
  const given = (name: string): string => shorten(query.get(name) ?? '', MAX_NAME);
  const result = app.call ? toCall(app.call).result : null;
  const said = result?.content.filter((part) => !isEmbeddedPage(part)) ?? [];
  return {
    modalType: given('modal_type'),
    modalVersion: given('modal_version') || '1.0.0',
    sessionId: app.chat.id,
    pipelineId: given('pipeline_id'),
    pipelineName: given('pipeline_name'),
    itemId: given('item_id') || callId,
    itemName: given('item_name') || displayOf(result).name || app.toolId,
    deliverablePreview: shorten(resultText({ content: said }), MAX_PREVIEW) || undefined,
  };
}

export async function giveAppFeedback(
  agent: Agent,
  actor: Actor,
  key: AppKey,
  { response, openApps, ...choice }: AppChoice & { response: ModalResponse; openApps: number },
): Promise<{ id: string }> {
  const app = await appOfCall(agent, actor, key);
  const { id, startedAt, finishedAt } = storedCall(app);
  const subject = subjectOf(app, id, choice);
  return giveFeedback(agent.store, actor, {
    sessionId: subject.sessionId,
    modalType: subject.modalType || response.modalType,
    modalVersion: response.modalVersion,
    pipelineId: subject.pipelineId || null,
    mcpServerType: app.extension,
    workProduct: {
      type: 'tool_call',
      id: subject.itemId,
      version: id,
      summary: subject.itemName,
      bubaConfidence: NO_PREDICTION,
      generationContext: {
        promptHash: '',
        memorySnapshot: [],
        modelUsed: app.chat.model ?? '',
        generationTimeMs:
          startedAt && finishedAt ? Date.parse(finishedAt) - Date.parse(startedAt) : 0,
        iterationCount: 1,
      },
    },
    feedback: response.feedback,
    meta: {
      timeToDecisionMs: response.responseTimeMs,
      ...response.meta,
      concurrentModals: openApps,
    },
  });
}
