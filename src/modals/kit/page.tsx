// A modal as a page of its own: `__FACTORY_CONTEXT__` comes in, and `factory_modal_*` goes out.
import { type ComponentType, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { createRoot } from 'react-dom/client';
import type { JsonObject } from '../../contracts/common.ts';
import type { ModalResponse } from '../../contracts/feedback.ts';
import type { FactoryModalContext, ReviewContext, ReviewDetails } from '../../contracts/modal.ts';
import type { Endings, PanelMessage, SubmitResult } from '../../contracts/modal-messages.ts';
import { isTyping } from './keys.ts';
import { Notice, ReviewRoot, SPINNER } from './review.tsx';

function post(message: { type: string } & JsonObject): void {
  parent.postMessage(message, '*');
}

const saveDraft = (fields: JsonObject): void => post({ type: 'factory_modal_draft', fields });

/** For a host that gives the contract's fields alone. */
function plainDetails({ itemName, deliverableContent: text }: FactoryModalContext): ReviewDetails {
  const choice = (label: string) => ({ label, effect: '' });
  return {
    asker: '',
    facts: [],
    warnings: [],
    documents: text ? [{ name: itemName, format: 'code', text }] : [],
    choices: {
      approved: choice('Approve'),
      needs_work: choice('Needs work'),
      rejected: choice('Reject'),
    },
    isGate: false,
  };
}

function Page({ context, Modal }: { context: ReviewContext; Modal: ComponentType }): ReactNode {
  const [{ endings, isHeld }, setState] = useState({ endings: {} as Endings, isHeld: false });
  const [draft, setDraft] = useState<JsonObject>();
  const settle = useRef<(result: SubmitResult) => void>(undefined);
  useLayoutEffect(() => {
    addEventListener('message', ({ source, data }: MessageEvent<PanelMessage>) => {
      if (source !== parent) return;
      if (data.type === 'factory_host_draft') setDraft(data.fields);
      if (data.type === 'factory_host_focus') focus();
      if (data.type === 'factory_host_result') settle.current?.(data);
      if (data.type !== 'factory_host_state') return;
      document.documentElement.dataset.theme = data.theme;
      setState(data);
    });
    const { modalType, modalVersion: version } = context;
    post({ type: 'factory_modal_resize', height: document.body.scrollHeight });
    document.documentElement.dataset.fills = '';
    post({ type: 'factory_modal_ready', modalType, version });
  }, [context]);

  function onSubmit(response: ModalResponse): Promise<SubmitResult> {
    const { pipelineId, itemId, sessionId } = context;
    const timestamp = new Date().toISOString();
    post({ type: 'factory_modal_response', pipelineId, itemId, sessionId, timestamp, ...response });
    return new Promise((resolve) => (settle.current = resolve));
  }

  const held = <Notice icon={SPINNER}>Sending in a moment. You can undo it in Decisions.</Notice>;
  return (
    <ReviewRoot
      {...{ context, endings, draft, onSubmit }}
      waiting={isHeld ? held : undefined}
      onDraft={saveDraft}
    >
      <Modal />
    </ReviewRoot>
  );
}

export function startPage(Modal: ComponentType): void {
  const fail = (error: string): void => post({ type: 'factory_modal_error', error });
  const given = (window as { __FACTORY_CONTEXT__?: FactoryModalContext }).__FACTORY_CONTEXT__;
  if (!given) return fail('The host gave it no __FACTORY_CONTEXT__.');
  addEventListener('error', ({ message }) => fail(message));
  addEventListener('keydown', ({ key, target, isComposing }) => {
    if (key !== 'Escape' || isComposing) return;
    if (isTyping(target)) target.blur();
    else post({ type: 'factory_modal_close', reason: 'cancelled' });
  });
  document.documentElement.dataset.theme = given.theme;
  document.documentElement.style.setProperty('accent-color', given.accentColor);
  const context = { ...given, review: given.review ?? plainDetails(given) };
  createRoot(document.getElementById('root') as Element).render(<Page {...{ context, Modal }} />);
}
