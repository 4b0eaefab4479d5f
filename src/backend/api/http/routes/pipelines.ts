import type { pipelineRoutes } from '../../../../contracts/routes/pipelines.ts';
import { diffBuild, getTestReport } from '../../../factory/assets/assets.ts';
import { listLogLines, listTimeline } from '../../../factory/oversight/audit.ts';
import { advanceStage } from '../../../factory/pipelines/advance.ts';
import {
  erasePipeline,
  rebuildPipeline,
  updatePipeline,
} from '../../../factory/pipelines/changing.ts';
import { EXAMPLE_PIPELINE } from '../../../factory/pipelines/config.ts';
import {
  createPipeline,
  getPipeline,
  listPipelines,
  listStages,
} from '../../../factory/pipelines/pipelines.ts';
import { requestTests } from '../../../factory/stages/requests.ts';
import { listTemplates } from '../../../factory/templates.ts';
import type { Store } from '../../../store/store.ts';
import type { Handlers } from '../handlers.ts';

export function pipelineHandlers(store: Store): Handlers<typeof pipelineRoutes> {
  return {
    listTemplates,
    listPipelines: ({ actor, query }) => listPipelines(store, actor, query),
    createPipeline: ({ actor, body }) => createPipeline(store, actor, body),
    createExamplePipeline: ({ actor }) => createPipeline(store, actor, EXAMPLE_PIPELINE),
    getPipeline: ({ actor, params }) => getPipeline(store, actor, params.pipelineId),
    updatePipeline: ({ actor, params, body }) =>
      updatePipeline(store, actor, params.pipelineId, body),
    deletePipeline: async ({ actor, params: { pipelineId }, query }) => {
      await (query.archive
        ? updatePipeline(store, actor, pipelineId, { status: 'archived' })
        : erasePipeline(store, actor, pipelineId));
    },
    listStages: ({ actor, params }) => listStages(store, actor, params.pipelineId),
    advanceStage: ({ actor, params, body }) => advanceStage(store, actor, params.pipelineId, body),
    rebuildPipeline: ({ actor, params }) => rebuildPipeline(store, actor, params.pipelineId),
    runTests: ({ actor, params, body }) =>
      requestTests(store, actor, params.pipelineId, body.testType),
    getTestReport: ({ actor, params }) => getTestReport(store, actor, params.pipelineId),
    getBuildDiff: ({ actor, params, query }) =>
      diffBuild(store, actor, params.pipelineId, query.path),
    listLogLines: ({ actor, params }) => listLogLines(store, actor, params.pipelineId),
    listTimeline: ({ actor, params, query }) =>
      listTimeline(store, actor, params.pipelineId, query),
  };
}
