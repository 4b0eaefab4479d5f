import type { feedbackRoutes } from '../../../../contracts/routes/feedback.ts';
import { giveFeedback, listFeedback } from '../../../learning/feedback.ts';
import type { Store } from '../../../store/store.ts';
import type { Handlers } from '../handlers.ts';

export function feedbackHandlers(store: Store): Handlers<typeof feedbackRoutes> {
  return {
    listFeedback: ({ actor, query }) => listFeedback(store, actor, query),
    createFeedback: ({ actor, body }) => giveFeedback(store, actor, body),
  };
}
