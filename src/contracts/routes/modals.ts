import * as z from 'zod';
import { ModalResponse } from '../feedback.ts';
import {
  ModalOffer,
  ModalPage,
  ModalPageRequest,
  ModalRegistration,
  ReviewOutcome,
} from '../modal.ts';
import type { RouteTable } from './route.ts';

export const modalRoutes = {
  listModals: {
    method: 'get',
    path: '/v1/modals',
    needs: 'tasks:read',
    summary: 'List the review modals',
    data: z.array(ModalRegistration),
  },
  listTaskModals: {
    method: 'get',
    path: '/v1/tasks/:taskId/modals',
    needs: 'tasks:read',
    summary: 'List the modals that can show a task, and the one that suits it',
    data: ModalOffer,
  },
  openTaskModal: {
    method: 'post',
    path: '/v1/tasks/:taskId/modals/pages',
    needs: 'tasks:read',
    summary: 'Get a single-use address at which a modal shows a task in the sandbox',
    body: ModalPageRequest,
    data: ModalPage,
    status: 201,
  },
  submitReview: {
    method: 'post',
    path: '/v1/tasks/:taskId/reviews',
    needs: ['tasks:approve', 'tasks:reject', 'feedback:write'],
    summary: "Store a modal's response, and answer the tasks that it decides, all or nothing",
    body: ModalResponse,
    data: ReviewOutcome,
    status: 201,
  },
} as const satisfies RouteTable;
