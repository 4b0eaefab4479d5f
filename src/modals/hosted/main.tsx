// Every modal in one MCP app, since a tool names a single page.
import type { App } from '@modelcontextprotocol/ext-apps';
import { ChevronDown, CircleAlert, Info } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { messageOf } from '../../client/errors.ts';
import type { JsonObject } from '../../contracts/common.ts';
import type { ModalResponse } from '../../contracts/feedback.ts';
import type { ModalId } from '../../contracts/modal.ts';
import { canBeUndone, REVIEW_META } from '../../contracts/modal-messages.ts';
import type {
  ReviewInvitation,
  ReviewReading,
  SubmitResult,
} from '../../contracts/modal-messages.ts';
import { registrationOf } from '../../contracts/modal-registry.ts';
import { joinHost, textOf } from '../kit/host.ts';
import { Notice, ReviewRoot, SPINNER } from '../kit/review.tsx';
import { Countdown } from './countdown.tsx';
import { MODALS } from './modals.ts';

/** A host tells an app nothing of what happens elsewhere, so it asks. */
const POLL_MS = 3000;
/** A submission may wait for the person to confirm it. */
const CONFIRM_WITHIN_MS = 3_600_000;

const drafts = new Map<string, JsonObject>();
/** Ends the countdown that runs, if one does. */
let sendNow: (() => Promise<unknown>) | undefined;

const failure = (text: string): ReactNode => (
  <Notice icon={<CircleAlert className="text-danger" />}>{text}</Notice>
);

async function read(app: App, input: JsonObject): Promise<ReviewReading> {
  const result = await app.callServerTool({ name: 'factory_read_review', arguments: input });
  if (result.isError) throw new Error(textOf(result));
  return result._meta?.[REVIEW_META] as ReviewReading;
}

async function send(app: App, secret: string, response: ModalResponse): Promise<SubmitResult> {
  try {
    const call = { name: 'factory_submit_review', arguments: { secret, response } };
    const result = await app.callServerTool(call, { timeout: CONFIRM_WITHIN_MS });
    const text = textOf(result);
    if (result.isError) return { state: 'failed', text };
    // The answer stands whether or not the host passes this on.
    if (app.getHostCapabilities()?.updateModelContext)
      await Promise.allSettled([app.updateModelContext({ content: [{ type: 'text', text }] })]);
    return { state: 'saved', text };
  } catch (error) {
    return { state: 'failed', text: messageOf(error) };
  }
}

function HostedReview({ app, invitation }: { app: App; invitation: ReviewInvitation }): ReactNode {
  const { secret } = invitation;
  const [modal, setModal] = useState(invitation.modalType);
  const [reading, setReading] = useState<ReviewReading>();
  const [problem, setProblem] = useState<string>();
  const [isAnswered, setAnswered] = useState(false);
  const [countdown, setCountdown] = useState<{ end(isSent: boolean): void }>();
  useEffect(() => {
    read(app, { secret, modal }).then(setReading, (error: unknown) => setProblem(messageOf(error)));
  }, [app, secret, modal]);

  const opened = reading?.opened;
  useEffect(() => {
    if (!opened || isAnswered) return undefined;
    const { itemId, items = [] } = opened.context;
    const watch = [itemId, ...items.map(({ id }) => id)];
    const timer = setInterval(() => {
      if (document.hidden) return;
      read(app, { secret, watch }).then(
        ({ endings }) => setReading((now) => now && { ...now, endings }),
        // A submission says what is wrong, and keeps what was entered.
        () => clearInterval(timer),
      );
    }, POLL_MS);
    return () => clearInterval(timer);
  }, [app, secret, opened, isAnswered]);

  if (problem) return failure(problem);
  if (!reading) return <Notice icon={SPINNER}>Loading the review</Notice>;
  if (!opened) {
    const text = Object.values(reading.endings)[0] ?? 'This review has been sent.';
    return <Notice icon={<Info className="text-muted" />}>{text}</Notice>;
  }

  const { context, offered } = opened;
  async function submit(response: ModalResponse): Promise<SubmitResult> {
    setAnswered(true);
    const { promise, resolve: end } = Promise.withResolvers<boolean>();
    if (canBeUndone(context.review.isGate, response.feedback)) setCountdown({ end });
    else end(true);
    const outcome = promise.then((isSent): SubmitResult | Promise<SubmitResult> => {
      setCountdown(undefined);
      return isSent ? send(app, secret, response) : { state: 'undone' };
    });
    sendNow = () => (end(true), outcome);
    const result = await outcome;
    setAnswered(result.state === 'saved');
    return result;
  }

  const shown = context.modalType as ModalId;
  const Modal = MODALS[shown];
  return (
    <>
      {!isAnswered && (
        <nav
          aria-label="Modals"
          className="relative flex h-9 shrink-0 items-center gap-1 border-b px-4 text-xs -outline-offset-2 outline-accent has-focus-visible:outline-2"
        >
          <span className="shrink-0 font-medium">{registrationOf(shown).name}</span>
          <ChevronDown className="size-3.5 text-muted" />
          <span className="ml-auto truncate pl-2 text-muted">{context.review.asker}</span>
          <select
            aria-label="Modal"
            value={modal}
            onChange={(event) => setModal(event.currentTarget.value as ModalId)}
            className="absolute inset-0 size-full cursor-pointer bg-raised opacity-0"
          >
            {offered.map((id) => (
              <option key={id} value={id}>
                {registrationOf(id).name}
              </option>
            ))}
          </select>
        </nav>
      )}
      <ReviewRoot
        key={shown}
        context={context}
        endings={reading.endings}
        draft={drafts.get(shown)}
        waiting={countdown && <Countdown onEnd={countdown.end} />}
        onDraft={(fields) => drafts.set(shown, fields)}
        onSubmit={submit}
      >
        <Modal />
      </ReviewRoot>
    </>
  );
}

const root = createRoot(document.getElementById('root') as Element);
root.render(<Notice icon={SPINNER}>Loading the review</Notice>);
void joinHost('GooseFactory review', (app) => {
  // The person has decided and has not undone it, so closing the page must not lose it.
  app.onteardown = async () => (await sendNow?.(), {});
  app.addEventListener('toolcancelled', () => root.render(failure('The request was stopped.')));
  app.addEventListener('toolresult', (result) => {
    const invitation = result._meta?.[REVIEW_META] as ReviewInvitation | undefined;
    if (!invitation) return root.render(failure(textOf(result)));
    root.render(<HostedReview {...{ app, invitation }} />);
    if (invitation.wantsSidecar && app.getHostContext()?.availableDisplayModes?.includes('pip'))
      void app.requestDisplayMode({ mode: 'pip' });
  });
});
