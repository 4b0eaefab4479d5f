import type { feedbackRoutes } from '../../../../contracts/routes/feedback.ts';
import { exportFeedback } from '../../../learning/export.ts';
import { giveFeedback, listFeedback } from '../../../learning/feedback.ts';
import { changeLesson, listLessons } from '../../../learning/lessons/lessons.ts';
import { getCalibration } from '../../../learning/predictions.ts';
import { changeRecording, eraseFeedback, getRecording } from '../../../learning/privacy.ts';
import { getFeedbackStats } from '../../../learning/stats.ts';
import type { Store } from '../../../store/store.ts';
import type { Handlers } from '../handlers.ts';

export function feedbackHandlers(store: Store): Handlers<typeof feedbackRoutes> {
  return {
    listFeedback: ({ actor, query }) => listFeedback(store, actor, query),
    createFeedback: ({ actor, body }) => giveFeedback(store, actor, body),
    getFeedbackStats: ({ actor, query }) => getFeedbackStats(store, actor, query),
    exportFeedback: ({ actor, query }) => exportFeedback(store, actor, query),
    eraseFeedback: ({ actor, query }) => eraseFeedback(store, actor, query),
    getRecording: ({ actor }) => getRecording(store, actor),
    changeRecording: ({ actor, body }) => changeRecording(store, actor, body),
    getCalibration: ({ actor }) => getCalibration(store, actor),
    listLessons: ({ actor }) => listLessons(store, actor),
    changeLesson: ({ actor, params, body }) => changeLesson(store, actor, params.lessonId, body),
  };
}
