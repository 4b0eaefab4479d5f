import * as z from 'zod';
import { FeedbackEvent, FeedbackQuery, NewFeedback } from '../feedback.ts';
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
} as const satisfies RouteTable;
