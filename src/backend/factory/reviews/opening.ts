// A task as its modals are given it.
import type { Actor } from '../../../contracts/identity.ts';
import type {
  ModalContextField,
  ModalId,
  ModalItem,
  ModalOffer,
  ReviewContext,
} from '../../../contracts/modal.ts';
import { MODAL_IDS, registrationOf } from '../../../contracts/modal-registry.ts';
import { traitsOf } from '../../../contracts/task-kinds.ts';
import type { Task } from '../../../contracts/task.ts';
import { invalid } from '../../base/errors.ts';
import { oneLine, shorten } from '../../base/text.ts';
import { listTasks } from '../../decisions/listing.ts';
import { readOpenTask } from '../../decisions/task-records.ts';
import { requireScope } from '../../identity/access.ts';
import type { Store } from '../../store/store.ts';
import { withBuild } from './build.ts';
import { chooseModal, reachesProduction } from './choosing.ts';
import type { Subject } from './subject.ts';
import { subjectOfContext } from './task-subjects.ts';

const MAX_ITEMS = 50;
const MAX_RANKED = 12;
const MAX_DOCUMENTS = 40;
const MAX_PREVIEW = 2000;
const TIMER_SECONDS = 15;

/** Whether the task can get this answer among others. Production is always asked about by itself. */
export function allowsInBatch({ context }: Task, action: 'approve' | 'reject'): boolean {
  if (!traitsOf(context).batchActions.includes(action)) return false;
  if (action === 'reject') return true;
  return !reachesProduction(context) && Boolean(subjectOfContext(context).choices.approved);
}

function asItem(task: Task): ModalItem {
  const { id, title, context, priority, slaBreached } = task;
  const { asker, chat } = traitsOf(context);
  const { documents } = subjectOfContext(context);
  const exact = documents[0]?.format === 'text' ? undefined : documents[0];
  const told = [context.summary, ...documents.map(({ name, text }) => `${name}\n${text}`)];
  const refuses = (['approve', 'reject'] as const).filter((action) => !allowsInBatch(task, action));
  return {
    id,
    name: title,
    preview: shorten(oneLine(context.summary), MAX_PREVIEW),
    content: exact?.text ?? told.join('\n\n'),
    metadata: {
      source: chat?.title ?? asker,
      format: exact?.format ?? 'text',
      priority,
      isOverdue: slaBreached,
      // What cannot be shown whole is not approved at a glance.
      refuses: exact?.cut ? ['approve', ...refuses] : refuses,
    },
  };
}

export class Review {
  readonly task: Task;
  readonly subject: Subject;
  /** The task, then the others that wait, in the queue's order. */
  readonly #waiting: Task[];
  readonly #waitingCount: number;

  private constructor(task: Task, subject: Subject, others: Task[], waitingCount: number) {
    this.task = task;
    this.subject = subject;
    this.#waiting = [task, ...others.filter(({ id }) => id !== task.id)];
    this.#waitingCount = waitingCount;
  }

  static async open(store: Store, actor: Actor, taskId: string): Promise<Review> {
    requireScope(actor, 'tasks:read');
    const task = await readOpenTask(store.db, actor, taskId);
    const { context, pipelineId } = task;
    const own = subjectOfContext(context);
    const subject =
      pipelineId && 'pipelineName' in context && actor.scopes.includes('assets:read')
        ? await withBuild(store, actor, pipelineId, own, context.kind === 'gate')
        : own;
    const { items, pagination } = await listTasks(store, actor, {
      open: true,
      page: 1,
      limit: MAX_ITEMS,
    });
    return new Review(task, subject, items, pagination.total);
  }

  get offered(): ModalId[] {
    return MODAL_IDS.filter((id) =>
      registrationOf(id).requiredContext.every((field) => this.#has(id, field)),
    );
  }

  get offer(): ModalOffer {
    const { offered } = this;
    return { suggested: chooseModal(this.task, offered), modals: offered.map(registrationOf) };
  }

  /** The wanted modal, or the suggested one. */
  pick(wanted: ModalId | undefined): ModalId {
    const { offered } = this;
    if (!wanted || offered.includes(wanted)) return wanted ?? chooseModal(this.task, offered);
    const message = `This task has nothing for ${wanted} to show. It can open in: ${offered.join(', ')}.`;
    throw invalid('modalType', message);
  }

  contextFor(modal: ModalId, sessionId: string): ReviewContext {
    const { id, title, context, pipelineId } = this.task;
    const { preview = context.summary, facts = [], warnings = [], ...subject } = this.subject;
    const { comparison, choices, approvedElsewhere } = subject;
    const documents = subject.documents.slice(0, MAX_DOCUMENTS);
    const more = subject.documents.length - documents.length;
    const { version, requiredContext } = registrationOf(modal);
    const batch = requiredContext.includes('items_batch') ? this.#batchFor(modal) : undefined;
    const said = (texts: typeof facts): string[] =>
      texts.filter((text) => typeof text === 'string');
    return {
      modalType: modal,
      modalVersion: version,
      sessionId,
      pipelineId: pipelineId ?? '',
      pipelineName: 'pipelineName' in context ? context.pipelineName : '',
      itemId: id,
      itemName: title,
      deliverablePreview: shorten(preview, MAX_PREVIEW),
      deliverableContent: documents[0]?.text,
      contentBefore: comparison?.before,
      contentAfter: comparison?.after,
      testResults: subject.testResults,
      diffSummary: subject.diffSummary,
      items: batch?.items(),
      dimensions: subject.dimensions,
      checklistItems: subject.checklistItems,
      estimationQuestion: subject.estimationQuestion,
      persona: subject.persona,
      timerSeconds: modal === 'speed-round' ? TIMER_SECONDS : undefined,
      review: {
        asker: traitsOf(context).asker,
        facts: said(facts),
        warnings: said([...warnings, more > 0 && `${more} more are under Overview.`]),
        documents,
        choices,
        approvedElsewhere,
        isGate: context.kind === 'gate',
        sides: comparison?.names,
        itemCount: batch?.count,
      },
    };
  }

  /** A deck and a ranking take a build's tools where there are some, and else the open tasks. */
  #batchFor(modal: ModalId): { count: number; items(): ModalItem[] } {
    const { tools = [] } = this.subject;
    const limit = modal === 'ranking-arena' ? MAX_RANKED : MAX_ITEMS;
    if (tools.length > 1 && (modal === 'swipe-deck' || modal === 'ranking-arena'))
      return { count: tools.length, items: () => tools.slice(0, limit) };
    return { count: this.#waitingCount, items: () => this.#waiting.slice(0, limit).map(asItem) };
  }

  #has(modal: ModalId, field: ModalContextField): boolean {
    const { documents, comparison, dimensions, checklistItems, estimationQuestion, persona } =
      this.subject;
    const found: Partial<Record<ModalContextField, unknown>> = {
      item_id: true,
      item_name: true,
      deliverable_content: documents[0],
      content_before: comparison,
      content_after: comparison,
      dimensions,
      checklist_items: checklistItems,
      estimation_question: estimationQuestion,
      persona,
      items_batch: this.#batchFor(modal).count > 1,
    };
    return Boolean(found[field]);
  }
}
