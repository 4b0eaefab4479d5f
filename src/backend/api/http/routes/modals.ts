import { MODAL_IDS, registrationOf } from '../../../../contracts/modal-registry.ts';
import type { modalRoutes } from '../../../../contracts/routes/modals.ts';
import type { Queue } from '../../../decisions/answering.ts';
import { readPage } from '../../../extensions/builtins/pages.ts';
import { Review } from '../../../factory/reviews/opening.ts';
import { submitReview } from '../../../factory/reviews/submitting.ts';
import { requireScope } from '../../../identity/access.ts';
import { newId } from '../../../store/ids.ts';
import { appDocument } from '../apps/documents.ts';
import type { Sandbox } from '../apps/sandbox.ts';
import type { Handlers } from '../handlers.ts';

/** No extension's key has a space, so none shares the modals' origin. */
const OWN_ORIGIN = 'review modals';

export function modalHandlers(queue: Queue, sandbox: Sandbox): Handlers<typeof modalRoutes> {
  const { store } = queue;
  return {
    listModals: ({ actor }) => (requireScope(actor, 'tasks:read'), MODAL_IDS.map(registrationOf)),
    listTaskModals: async ({ actor, params }) =>
      (await Review.open(store, actor, params.taskId)).offer,
    async openTaskModal({ actor, params, body: { modalType: wanted, ...look } }) {
      const review = await Review.open(store, actor, params.taskId);
      const modalType = review.pick(wanted);
      const context = { ...review.contextFor(modalType, newId()), ...look };
      const { pipelineId: pipeline_id, itemId: item_id } = context;
      const url = await sandbox.offerPage(OWN_ORIGIN, {
        html: appDocument(await readPage(modalType), context),
        csp: undefined,
        query: new URLSearchParams({ pipeline_id, item_id, modal_type: modalType }),
      });
      return { ...review.offer, modalType, url };
    },
    submitReview: ({ actor, params, body }) => submitReview(queue, actor, params.taskId, body),
  };
}
