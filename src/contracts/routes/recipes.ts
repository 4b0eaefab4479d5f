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
    summary: 'The recipes that a chat in a folder can start',
    query: z.object({ cwd: z.string().max(4096).optional() }),
    data: RecipeList,
  },
  saveRecipe: {
    method: 'post',
    path: '/v1/recipes',
    summary: 'Put a recipe in the library, from its text or a link, or change one',
    body: RecipeSave,
    data: RecipeSummary,
  },
  deleteRecipe: {
    method: 'delete',
    path: '/v1/recipes',
    summary: 'Delete a recipe from the library',
    query: Path,
  },
  getRecipeText: {
    method: 'get',
    path: '/v1/recipes/text',
    summary: "A recipe's file",
    query: Path,
    data: RecipeText,
  },
  getRecipeLink: {
    method: 'get',
    path: '/v1/recipes/link',
    summary: 'A link that holds a recipe',
    query: Path,
    data: SharedLink,
  },
  checkRecipe: {
    method: 'post',
    path: '/v1/recipes/check',
    summary: "Validate a recipe's text",
    body: RecipeDraft,
    data: RecipeCheck,
  },
  previewRecipe: {
    method: 'post',
    path: '/v1/recipes/preview',
    summary: 'What a recipe would run with these parameters',
    body: RecipeRequest,
    data: RecipePreview,
  },
  startRecipe: {
    method: 'post',
    path: '/v1/recipes/start',
    summary: "Start a chat from a recipe, and send the recipe's prompt",
    body: RecipeStart.extend({ mode: Mode.optional() }),
    data: Chat,
    status: 201,
  },
  draftRecipe: {
    method: 'post',
    path: '/v1/chats/:chatId/recipe',
    summary: 'Write a recipe that does what a chat did. Nothing is saved',
    body: z.object({ useModel: z.boolean().optional() }),
    data: RecipeText,
  },
} as const satisfies RouteTable;

export const scheduleRoutes = {
  listSchedules: {
    method: 'get',
    path: '/v1/schedules',
    summary: 'The schedules, each with its last run',
    data: z.array(Schedule),
  },
  createSchedule: {
    method: 'post',
    path: '/v1/schedules',
    summary: 'Run a copy of a recipe at the times of a cron expression',
    body: NewSchedule,
    data: Schedule,
    status: 201,
  },
  updateSchedule: {
    method: 'patch',
    path: '/v1/schedules/:scheduleId',
    summary: 'Pause, resume or change a schedule',
    body: ScheduleChange,
    data: Schedule,
  },
  deleteSchedule: {
    method: 'delete',
    path: '/v1/schedules/:scheduleId',
    summary: 'Delete a schedule. The chats of its runs stay',
  },
  listScheduleRuns: {
    method: 'get',
    path: '/v1/schedules/:scheduleId/runs',
    summary: "A schedule's runs, newest first",
    query: PageQuery,
    page: ScheduleRun,
  },
  runSchedule: {
    method: 'post',
    path: '/v1/schedules/:scheduleId/runs',
    summary: 'Run a schedule now',
    data: ScheduleRun,
    status: 201,
  },
  listCronTimes: {
    method: 'get',
    path: '/v1/cron/times',
    summary: 'The next three times of a cron expression',
    query: Timing,
    data: z.array(Timestamp),
  },
} as const satisfies RouteTable;
