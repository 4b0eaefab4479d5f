import * as z from 'zod';
import { FeedbackEvent, FeedbackQuery, NewFeedback } from '../feedback.ts';
import {
  Calibration,
  EraseQuery,
  ExportQuery,
  FeedbackStats,
  Lesson,
  LessonChange,
  Recording,
  StatsQuery,
} from '../learning.ts';
import type { RouteTable } from './route.ts';

export const feedbackRoutes = {
  listFeedback: {
    method: 'get',
    path: '/v1/feedback',
    needs: 'feedback:read',
    summary: 'List feedback, the latest first',
    query: FeedbackQuery,
    page: FeedbackEvent,
  },
  createFeedback: {
    method: 'post',
    path: '/v1/feedback',
    needs: 'feedback:write',
    summary: 'Store feedback. It decides no task',
    body: NewFeedback,
    data: z.object({ id: z.string() }),
    status: 201,
  },
  getFeedbackStats: {
    method: 'get',
    path: '/v1/feedback/stats',
    needs: 'feedback:read',
    summary: 'Approval rate, time to decide, scores, themes and trends',
    query: StatsQuery,
    data: FeedbackStats,
  },
  exportFeedback: {
    method: 'get',
    path: '/v1/feedback/export',
    needs: 'feedback:read',
    summary: 'Download all feedback',
    query: ExportQuery,
    download: true,
  },
  eraseFeedback: {
    method: 'delete',
    path: '/v1/feedback',
    needs: 'learning:write',
    summary: 'Erase recorded behaviour, or all feedback',
    query: EraseQuery,
  },
  getRecording: {
    method: 'get',
    path: '/v1/feedback/recording',
    needs: 'feedback:read',
    summary: 'What is recorded',
    data: Recording,
  },
  changeRecording: {
    method: 'patch',
    path: '/v1/feedback/recording',
    needs: 'learning:write',
    summary: 'Turn recording on or off',
    body: Recording.partial(),
    data: Recording,
  },
  getCalibration: {
    method: 'get',
    path: '/v1/feedback/calibration',
    needs: 'learning:read',
    summary: 'How well approvals were predicted',
    data: Calibration,
  },
  listLessons: {
    method: 'get',
    path: '/v1/lessons',
    needs: 'learning:read',
    summary: 'List lessons, each with its effect',
    data: z.array(Lesson),
  },
  changeLesson: {
    method: 'patch',
    path: '/v1/lessons/:lessonId',
    needs: 'learning:write',
    summary: 'Edit, retire or restore an accepted lesson',
    body: LessonChange,
    data: Lesson,
  },
} as const satisfies RouteTable;
