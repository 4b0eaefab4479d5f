// A model can show the person a review. Only the review's page, which gets a secret, can answer.
import * as z from 'zod';
import { ModalResponse } from '../../../contracts/feedback.ts';
import { ModalId } from '../../../contracts/modal.ts';
import { endingOf, REVIEW_META } from '../../../contracts/modal-messages.ts';
import type { ReviewInvitation, ReviewReading } from '../../../contracts/modal-messages.ts';
import { MODAL_IDS, registrationOf } from '../../../contracts/modal-registry.ts';
import { isOpen } from '../../../contracts/task.ts';
import type { ToolResult } from '../../../contracts/tool.ts';
import { parseInput } from '../../base/errors.ts';
import { listTasks } from '../../decisions/listing.ts';
import { toTask } from '../../decisions/task-records.ts';
import { defineTool, textResult } from '../../extensions/builtins/built-in.ts';
import type { BuiltInResource, BuiltInTool, Run } from '../../extensions/builtins/built-in.ts';
import { appResource } from '../../extensions/builtins/pages.ts';
import { requireScope } from '../../identity/access.ts';
import { visibleTo } from '../../identity/visibility.ts';
import { reachesProduction } from '../reviews/choosing.ts';
import { Review } from '../reviews/opening.ts';
import { planReview } from '../reviews/planning.ts';
import type { Plan } from '../reviews/planning.ts';
import { applyPlan } from '../reviews/submitting.ts';
import { issueTicket, readTicket, readUnspentTicket, spendTicket } from '../reviews/tickets.ts';
import { DECLINED, isAnswerableOverMcp, questionAbout } from './deciding-tools.ts';
import type { Desk, OpenDesk } from './desk.ts';

export const reviewPage: BuiltInResource = appResource('ui://factory/review', 'Review', 'review');

const READS = { readOnlyHint: true, openWorldHint: false };
const FOR_THE_PAGE = { ui: { visibility: ['app'] } };
const IN_QUEUE = 'Nothing was decided. Answer it in Decisions, or with `goosefactory queue`.';

function requestTool(open: OpenDesk): BuiltInTool {
  return defineTool(
    z.object({
      task_id: z.string().optional().describe('By default the most urgent'),
      modal: z.enum(MODAL_IDS).optional().describe('By default the one that suits it'),
      display: z.enum(['inline', 'sidecar']).optional(),
    }),
    {
      name: 'factory_request_review',
      title: 'Show a review',
      description: 'Shows the person a pending task in a review form, where they decide it.',
      annotations: READS,
      meta: { ui: { resourceUri: reviewPage.uri, visibility: ['model'] } },
      async run({ task_id, modal, display }, run) {
        const { store, actor } = await open(run);
        const first = { open: true, page: 1, limit: 1 };
        const taskId = task_id ?? (await listTasks(store, actor, first)).items[0]?.id;
        if (!taskId) return textResult('No task waits for a review.');
        const review = await Review.open(store, actor, taskId);
        const modalType = review.pick(modal);
        const { name, display: usual } = registrationOf(modalType);
        const displayType = display ?? usual.preferredType;
        const secret = await store.write(actor, (tx) => issueTicket(tx, taskId));
        const invitation: ReviewInvitation = {
          secret,
          modalType,
          wantsSidecar: displayType === 'sidecar',
        };
        const { title } = review.task;
        return {
          ...textResult(
            `"${title}" is shown to the person (${name}). They answer it there, or in the queue if this client shows no apps. Nothing is decided yet.`,
          ),
          // A host gives `_meta` to the page, and never to the model.
          _meta: {
            [REVIEW_META]: invitation,
            goose: { toolUI: { displayType, name: 'Review', renderer: 'mcp-ui' } },
          },
        };
      },
    },
  );
}

async function readReview(
  { store, actor }: Desk,
  { secret, modal, watch }: { secret: string; modal?: ModalId; watch?: string[] },
): Promise<ReviewReading> {
  requireScope(actor, 'tasks:read');
  const { taskId, spentAt, hash } = await readTicket(store.db, secret);
  const rows = await store.db
    .selectFrom('tasks')
    .selectAll()
    .where('id', 'in', [taskId, ...(watch ?? [])])
    .where(visibleTo(actor))
    .execute();
  const closed = rows.map(toTask).filter((task) => !isOpen(task));
  const endings = Object.fromEntries(closed.map((task) => [task.id, endingOf(task)]));
  if (watch || spentAt || endings[taskId]) return { endings };
  const review = await Review.open(store, actor, taskId);
  const { offered } = review;
  // The other tasks of a batch may have gone since it was asked for.
  const shown = review.pick(offered.find((id) => id === modal));
  const context = review.contextFor(shown, hash.slice(0, 16));
  if (review.task.context.kind === 'install') {
    const { approved: _approved, ...choices } = context.review.choices;
    Object.assign(context.review, {
      choices,
      approvedElsewhere: 'An install is approved in Decisions.',
    });
  }
  return { opened: { context, offered }, endings };
}

/** Gives the result to report if the plan may not be carried out. */
async function confirm(
  { steps }: Plan,
  run: Run,
  isOwnHost: boolean,
): Promise<ToolResult | undefined> {
  const answers = steps.flatMap(({ task, answer }) =>
    answer && isOpen(task) ? { task, answer } : [],
  );
  const isAllowed = answers.every(({ task: { context }, answer: { decision } }) =>
    isOwnHost
      ? context.kind !== 'install' || decision !== 'approved'
      : isAnswerableOverMcp(context, decision),
  );
  if (!isAllowed) return textResult(IN_QUEUE, true);
  // Our own window has kept the page apart from the model. Another host may not have.
  const asked = answers.filter(
    ({ task, answer }) =>
      !isOwnHost || (answer.decision === 'approved' && reachesProduction(task.context)),
  );
  if (asked.length === 0) return undefined;
  const confirmation = await run.confirm(
    asked.map(({ task, answer }) => questionAbout(task, answer)).join('\n\n'),
  );
  if (confirmation === 'yes') return undefined;
  return textResult(confirmation === 'no' ? DECLINED : IN_QUEUE, true);
}

export function reviewTools(open: OpenDesk, isOwnHost: boolean): BuiltInTool[] {
  const read = defineTool(
    z.object({
      secret: z.string(),
      modal: z.string().optional(),
      watch: z.array(z.string()).max(100).optional(),
    }),
    {
      name: 'factory_read_review',
      title: 'Read a review',
      description: "Only for the review's page.",
      annotations: READS,
      meta: FOR_THE_PAGE,
      asksItself: true,
      async run({ modal, ...wanted }, run) {
        const reading = await readReview(await open(run), {
          ...wanted,
          modal: ModalId.safeParse(modal).data,
        });
        return { ...textResult('Read.'), _meta: { [REVIEW_META]: reading } };
      },
    },
  );
  // The response is parsed here, since its schema is large and a client may show it to a model.
  const submit = defineTool(z.object({ secret: z.string(), response: z.looseObject({}) }), {
    name: 'factory_submit_review',
    title: 'Send a review',
    description: "Only for the review's page, which has the secret.",
    annotations: {
      readOnlyHint: false,
      destructiveHint: true,
      idempotentHint: true,
      openWorldHint: false,
    },
    meta: FOR_THE_PAGE,
    asksItself: true,
    async run({ secret, response }, run) {
      const desk = await open(run);
      const { store, actor } = desk;
      const { taskId } = await readUnspentTicket(store.db, secret, actor.id);
      const plan = await planReview(store, actor, taskId, parseInput(ModalResponse, response));
      const refusal = await confirm(plan, run, isOwnHost);
      if (refusal) return refusal;
      const { summary } = await store.write(actor, async (tx) => {
        await spendTicket(tx, secret);
        return applyPlan(tx, desk, plan);
      });
      return textResult(summary);
    },
  });
  return [requestTool(open), read, submit];
}
