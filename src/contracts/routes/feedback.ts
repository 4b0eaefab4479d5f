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
    summary: 'List feedback, the latest first',
    query: FeedbackQuery,
    page: FeedbackEvent,
  },
  createFeedback: {
    method: 'post',
    path: '/v1/feedback',
    summary: 'Store feedback. It decides no task',
    body: NewFeedback,
    data: z.object({ id: z.string() }),
    status: 201,
  },
  getFeedbackStats: {
    method: 'get',
    path: '/v1/feedback/stats',
    summary: 'Approval rate, time to decide, scores, themes and trends',
    query: StatsQuery,
    data: FeedbackStats,
  },
  exportFeedback: {
    method: 'get',
    path: '/v1/feedback/export',
    summary: 'Download all feedback',
    query: ExportQuery,
    download: true,
  },
  eraseFeedback: {
    method: 'delete',
    path: '/v1/feedback',
    summary: 'Erase recorded behaviour, or all feedback',
    query: EraseQuery,
  },
  getRecording: {
    method: 'get',
    path: '/v1/feedback/recording',
    summary: 'What is recorded',
    data: Recording,
  },
  changeRecording: {
    method: 'patch',
    path: '/v1/feedback/recording',
    summary: 'Turn recording on or off',
    body: Recording.partial(),
    data: Recording,
  },
  getCalibration: {
    method: 'get',
    path: '/v1/feedback/calibration',
    summary: 'How well approvals were predicted',
    data: Calibration,
  },
  listLessons: {
    method: 'get',
    path: '/v1/lessons',
    summary: 'List lessons, each with its effect',
    data: z.array(Lesson),
  },
  changeLesson: {
    method: 'patch',
    path: '/v1/lessons/:lessonId',
    summary: 'Edit, retire or restore an accepted lesson',
    body: LessonChange,
    data: Lesson,
  },
} as const satisfies RouteTable;
