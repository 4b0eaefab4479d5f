import * as z from 'zod';
import { Chat } from '../chat.ts';
import { PageQuery, Timestamp } from '../common.ts';
import { SharedLink } from '../link.ts';
import { Mode } from '../permission.ts';
import { RecipeCheck, RecipeDraft, RecipeList, RecipePreview, RecipeRequest } from '../recipe.ts';
import { RecipeSave, RecipeStart, RecipeSummary, RecipeText } from '../recipe.ts';
import { NewSchedule, Schedule, ScheduleChange, ScheduleRun, Timing } from '../schedule.ts';
import type { RouteTable } from './route.ts';

const Path = z.object({ path: z.string().min(1).max(4096) });

export const recipeRoutes = {
  listRecipes: {
    method: 'get',
    path: '/v1/recipes',
    needs: 'tasks:approve',
    summary: 'The recipes that a chat in a folder can start',
    query: z.object({ cwd: z.string().max(4096).optional() }),
    data: RecipeList,
  },
  saveRecipe: {
    method: 'post',
    path: '/v1/recipes',
    needs: 'agents:manage',
    summary: 'Put a recipe in the library, from its text or a link, or change one',
    body: RecipeSave,
    data: RecipeSummary,
  },
  deleteRecipe: {
    method: 'delete',
    path: '/v1/recipes',
    needs: 'agents:manage',
    summary: 'Delete a recipe from the library',
    query: Path,
  },
  getRecipeText: {
    method: 'get',
    path: '/v1/recipes/text',
    needs: 'tasks:approve',
    summary: "A recipe's file",
    query: Path,
    data: RecipeText,
  },
  getRecipeLink: {
    method: 'get',
    path: '/v1/recipes/link',
    needs: 'tasks:approve',
    summary: 'A link that holds a recipe',
    query: Path,
    data: SharedLink,
  },
  checkRecipe: {
    method: 'post',
    path: '/v1/recipes/check',
    needs: 'agents:manage',
    summary: "Validate a recipe's text",
    body: RecipeDraft,
    data: RecipeCheck,
  },
  previewRecipe: {
    method: 'post',
    path: '/v1/recipes/preview',
    needs: 'tasks:approve',
    summary: 'What a recipe would run with these parameters',
    body: RecipeRequest,
    data: RecipePreview,
  },
  startRecipe: {
    method: 'post',
    path: '/v1/recipes/start',
    needs: 'tasks:approve',
    summary: "Start a chat from a recipe, and send the recipe's prompt",
    body: RecipeStart.extend({ mode: Mode.optional() }),
    data: Chat,
    status: 201,
  },
  draftRecipe: {
    method: 'post',
    path: '/v1/chats/:chatId/recipe',
    needs: 'tasks:approve',
    summary: 'Write a recipe that does what a chat did. Nothing is saved',
    body: z.object({ useModel: z.boolean().optional() }),
    data: RecipeText,
  },
} as const satisfies RouteTable;

export const scheduleRoutes = {
  listSchedules: {
    method: 'get',
    path: '/v1/schedules',
    needs: 'tasks:approve',
    summary: 'The schedules, each with its last run',
    data: z.array(Schedule),
  },
  createSchedule: {
    method: 'post',
    path: '/v1/schedules',
    needs: 'tasks:approve',
    summary: 'Run a copy of a recipe at the times of a cron expression',
    body: NewSchedule,
    data: Schedule,
    status: 201,
  },
  updateSchedule: {
    method: 'patch',
    path: '/v1/schedules/:scheduleId',
    needs: 'tasks:approve',
    summary: 'Pause, resume or change a schedule',
    body: ScheduleChange,
    data: Schedule,
  },
  deleteSchedule: {
    method: 'delete',
    path: '/v1/schedules/:scheduleId',
    needs: 'tasks:approve',
    summary: 'Delete a schedule. The chats of its runs stay',
  },
  listScheduleRuns: {
    method: 'get',
    path: '/v1/schedules/:scheduleId/runs',
    needs: 'tasks:approve',
    summary: "A schedule's runs, newest first",
    query: PageQuery,
    page: ScheduleRun,
  },
  runSchedule: {
    method: 'post',
    path: '/v1/schedules/:scheduleId/runs',
    needs: 'tasks:approve',
    summary: 'Run a schedule now',
    data: ScheduleRun,
    status: 201,
  },
  listCronTimes: {
    method: 'get',
    path: '/v1/cron/times',
    needs: 'tasks:approve',
    summary: 'The next three times of a cron expression',
    query: Timing,
    data: z.array(Timestamp),
  },
} as const satisfies RouteTable;
