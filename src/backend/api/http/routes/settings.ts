import type { settingsRoutes } from '../../../../contracts/routes/settings.ts';
import type { Agent } from '../../../agent/agent.ts';
import { findPaths, listFolders } from '../../../agent/folders.ts';
import { getSettings, updateSettings } from '../../../agent/settings.ts';
import { listRules, resumeRule, revokeRule } from '../../../decisions/rules.ts';
import type { Handlers } from '../handlers.ts';

export function settingsHandlers(agent: Agent): Handlers<typeof settingsRoutes> {
  const { store, config, permissions } = agent;
  return {
    getSettings: ({ actor }) => getSettings(agent, actor),
    updateSettings: ({ actor, body }) => updateSettings(agent, actor, body),
    listFolders: ({ actor, query }) => listFolders(config, actor, query.path),
    findPaths: ({ actor, query }) => findPaths(config, actor, query),
    listPermissions: ({ actor }) => permissions.list(actor),
    setPermission: ({ actor, body }) => permissions.set(actor, body.toolId, body.level),
    listRules: ({ actor }) => listRules(store, actor),
    resumeRule: ({ actor, params }) => resumeRule(agent.store, actor, params.ruleId),
    revokeRule: ({ actor, params }) => revokeRule(store, actor, params.ruleId),
  };
}
