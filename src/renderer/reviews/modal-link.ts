// The window's side of one modal's frame.
import type { JsonObject } from '../../contracts/common.ts';
import type { ModalResponse } from '../../contracts/feedback.ts';
import type { ModalPage } from '../../contracts/modal.ts';
import { endingOf, type Endings, type PanelMessage } from '../../contracts/modal-messages.ts';
import { isOpen, type Task } from '../../contracts/task.ts';
import { subscribe } from '../api/events.ts';
import { createGate } from '../apps/host/gate.ts';
import { currentLook, onLookChange } from '../apps/host/look.ts';
import { focusQueue } from '../queue/focus.ts';
import { heldIds } from '../queue/open-tasks.ts';
import { wantsModalFocus } from '../queue/selection.ts';
import { submitResponse } from './submitting.tsx';

const READY_WITHIN_SECONDS = 15;
const MAX_DRAFTS = 100;

/** What was entered outlives the frame, so that another tab, an undo or a failure loses nothing. */
const drafts = new Map<string, JsonObject>();

interface LinkOptions {
  task: Task;
  page: ModalPage;
  frame: HTMLIFrameElement;
  signal: AbortSignal;
  onReady(): void;
  onFailure(cause: string): void;
}

export function linkModal({ task, page, frame, signal, onReady, onFailure }: LinkOptions): void {
  const { origin } = new URL(page.url);
  const key = `${task.id} ${page.modalType}`;
  const endings: Endings = {};
  let isReady = false;
  let isSubmitting = false;
  const post = (message: PanelMessage | { method: string }): void =>
    frame.contentWindow?.postMessage(message, origin);
  const tellState = (): void =>
    post({
      type: 'factory_host_state',
      theme: currentLook().theme,
      endings,
      isHeld: heldIds.get().has(task.id),
    });

  function focusIfWanted(): void {
    if (!isReady || !wantsModalFocus.get()) return;
    wantsModalFocus.set(false);
    frame.focus();
    post({ type: 'factory_host_focus' });
  }

  async function submit(response: ModalResponse): Promise<void> {
    if (isSubmitting) return;
    isSubmitting = true;
    const result = await submitResponse(task, response);
    isSubmitting = false;
    if (result.state === 'saved') drafts.delete(key);
    post({ type: 'factory_host_result', ...result });
  }

  function hear(message: JsonObject): void {
    switch (message.type) {
      case 'factory_modal_ready':
        isReady = true;
        post({ type: 'factory_host_draft', fields: drafts.get(key) ?? {} });
        tellState();
        onReady();
        return focusIfWanted();
      case 'factory_modal_draft':
        drafts.set(key, message.fields as JsonObject);
        if (drafts.size > MAX_DRAFTS) drafts.delete(drafts.keys().next().value ?? '');
        return;
      case 'factory_modal_response':
        // The backend validates it, and names the field at fault.
        return void submit(message as ModalResponse);
      case 'factory_modal_close':
        return focusQueue();
      case 'factory_modal_error':
        return onFailure(String(message.error));
    }
  }

  const admit = createGate(origin);
  const onMessage = (event: MessageEvent<{ method?: string }>): void => {
    const admission = admit(event, frame.contentWindow);
    if (admission.kind === 'message') hear(admission.message);
    if (admission.kind === 'abuse') onFailure(admission.cause);
    const isRelay = event.source === frame.contentWindow;
    if (isRelay && event.data.method === 'ui/notifications/sandbox-proxy-ready')
      post({ method: 'ui/notifications/sandbox-resource-ready' });
  };
  addEventListener('message', onMessage, { signal });
  onLookChange(tellState, signal);
  const timer = setTimeout(() => {
    if (!isReady)
      onFailure('It did not get ready. Modals show only on the machine that runs GooseFactory.');
  }, READY_WITHIN_SECONDS * 1000);
  const stops = [
    () => clearTimeout(timer),
    heldIds.subscribe(tellState),
    wantsModalFocus.subscribe(focusIfWanted),
    subscribe('tasks:*', {
      onEvent({ data }) {
        if (!('task' in data) || isOpen(data.task)) return;
        endings[data.task.id] = endingOf(data.task);
        tellState();
      },
    }),
  ];
  for (const stop of stops) signal.addEventListener('abort', stop);
}
