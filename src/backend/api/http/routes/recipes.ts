import type { recipeRoutes, scheduleRoutes } from '../../../../contracts/routes/recipes.ts';
import type { Agent } from '../../../agent/agent.ts';
import { draftRecipe } from '../../../agent/recipes/from-chat.ts';
import * as library from '../../../agent/recipes/library.ts';
import { previewRecipe, startRecipe } from '../../../agent/recipes/starting.ts';
import { listRuns, runSchedule } from '../../../agent/schedules/runs.ts';
import * as schedules from '../../../agent/schedules/schedules.ts';
import type { Handlers } from '../handlers.ts';

export function recipeHandlers(agent: Agent): Handlers<typeof recipeRoutes> {
  const { config } = agent;
  return {
    listRecipes: ({ actor, query }) => library.listRecipes(agent, actor, query.cwd),
    saveRecipe: ({ actor, body }) => library.saveRecipe(agent, actor, body),
    deleteRecipe: ({ actor, query }) => library.deleteRecipe(agent, actor, query.path),
    getRecipeText: ({ actor, query }) => library.getRecipeText(config, actor, query.path),
    getRecipeLink: ({ actor, query }) => library.shareRecipe(config, actor, query.path),
    checkRecipe: ({ actor, body }) => library.checkRecipe(config, actor, body),
    previewRecipe: ({ actor, body }) => previewRecipe(agent, actor, body),
    startRecipe: ({ actor, body }) => startRecipe(agent, actor, body),
    draftRecipe: ({ actor, params, body, signal }) =>
      draftRecipe(agent, actor, params.chatId, { ...body, signal }),
  };
}

export function scheduleHandlers(agent: Agent): Handlers<typeof scheduleRoutes> {
  return {
    listSchedules: ({ actor }) => schedules.listSchedules(agent, actor),
    createSchedule: ({ actor, body }) => schedules.addSchedule(agent, actor, body),
    updateSchedule: ({ actor, params, body }) =>
      schedules.updateSchedule(agent, actor, params.scheduleId, body),
    deleteSchedule: ({ actor, params }) =>
      schedules.deleteSchedule(agent, actor, params.scheduleId),
    listScheduleRuns: ({ actor, params, query }) =>
      listRuns(agent, actor, params.scheduleId, query),
    runSchedule: ({ actor, params }) => runSchedule(agent, actor, params.scheduleId),
    listCronTimes: ({ actor, query }) => schedules.listTimes(actor, query),
  };
}
