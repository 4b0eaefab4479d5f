import { join } from 'node:path';
import { isScalar, isSeq } from 'yaml';
import * as z from 'zod';
import type { JsonObject } from '../../contracts/common.ts';
import type { Actor } from '../../contracts/identity.ts';
import type { Mode, PermissionLevel, ToolPermission } from '../../contracts/permission.ts';
import type { Tool } from '../../contracts/tool.ts';
import { Emitter } from '../base/emitter.ts';
import { AppError } from '../base/errors.ts';
import type { Config } from '../config/config.ts';
import { setInDocument, YamlFile } from '../config/yaml-file.ts';
import type { YamlMap } from '../config/yaml-file.ts';
import { findRule } from '../decisions/rules.ts';
import { requireChatting, requireManaging } from '../identity/access.ts';
import type { Db } from '../store/schema.ts';

/** From the mildest: a tool that is in two lists gets the stricter. */ import { setupOf } from './chats/chat-records.ts';

const LISTS = [
  ['allow', 'always_allow'],
  ['ask', 'ask_before'],
  ['deny', 'never_allow'],
] as const;

const Names = z.array(z.coerce.string().trim()).nullish();
const PermissionFile = z.object({
  user: z.object({ always_allow: Names, ask_before: Names, never_allow: Names }).nullish(),
});

export type Verdict =
  { action: 'run'; ruleId?: string } | { action: 'ask' } | { action: 'deny'; reason: string };

/** Older files of Goose's have `developer__shell` for what is now `shell`. */
function currentId(toolId: string): string {
  return toolId.replace(/^developer__/, '');
}

/** Allow, ask or deny for each tool, kept in Goose's `permission.yaml`. */
export class Permissions {
  readonly changed: Emitter = new Emitter();
  readonly #file: YamlFile;
  #cached: { source: YamlMap; levels: Map<string, PermissionLevel> } | undefined;

  constructor(config: { paths: Pick<Config['paths'], 'config'> }) {
    this.#file = new YamlFile(join(config.paths.config, 'permission.yaml'));
  }

  /** The same map until the file changes. A broken file throws, since it may hold a deny. */
  levels(): ReadonlyMap<string, PermissionLevel> {
    const source = this.#file.read();
    if (this.#cached?.source === source) return this.#cached.levels;
    const { data, error } = PermissionFile.safeParse(source);
    if (error) {
      const place = error.issues[0]?.path.join('.');
      const shape = place === 'user' ? 'a map of lists' : 'a list of tool names';
      throw new AppError(
        'CONFLICT',
        `${this.#file.path} cannot be read: ${place} is not ${shape}.`,
      );
    }
    const levels = new Map<string, PermissionLevel>();
    for (const [level, list] of LISTS) {
      for (const toolId of data.user?.[list] ?? []) levels.set(currentId(toolId), level);
    }
    this.#cached = { source, levels };
    return levels;
  }

  list(actor: Actor): ToolPermission[] {
    requireChatting(actor);
    return Array.from(this.levels(), ([toolId, level]) => ({ toolId, level }));
  }

  set(actor: Actor, toolId: string, wanted: PermissionLevel | null): ToolPermission[] {
    requireManaging(actor);
    // An edit must not paper over a file that cannot be read.
    this.levels();
    const id = currentId(toolId);
    const isThisTool = (item: unknown): boolean =>
      isScalar(item) && currentId(String(item.value).trim()) === id;
    this.#file.edit((document) => {
      for (const [level, list] of LISTS) {
        const names = document.getIn(['user', list], true);
        if (isSeq(names)) {
          names.items = names.items.filter((item) => !isThisTool(item));
          if (level === wanted) names.add(id);
        } else {
          setInDocument(document, ['user', list], level === wanted ? [id] : []);
        }
      }
    });
    this.changed.emit();
    return this.list(actor);
  }

  denial(toolId: string): string | undefined {
    if (this.levels().get(toolId) !== 'deny') return undefined;
    return `The person has denied the tool ${toolId}, so it was not run.`;
  }

  /** A deny comes first, then a standing rule, then the tool's own level, then the mode. */
  async judge(
    db: Db,
    {
      mode,
      cwd,
      ownerId,
      setup = '{}',
    }: { mode: Mode; cwd: string; ownerId: string; setup?: string },
    tool: Tool,
    input: JsonObject,
  ): Promise<Verdict> {
    const denial = this.denial(tool.id);
    if (denial) return { action: 'deny', reason: denial };
    if (mode === 'chat')
      return { action: 'deny', reason: 'This chat is in chat mode: no tools run.' };
    if (mode === 'approve' && setupOf({ setup }).hasGuest) return { action: 'ask' };
    const level = this.levels().get(tool.id);
    const modeAllows =
      mode === 'auto' ||
      tool.asksItself ||
      (mode === 'smart_approve' && tool.annotations.readOnlyHint === true);
    if (level === 'allow' || (level === undefined && modeAllows)) return { action: 'run' };
    const rule = await findRule(db, ownerId, {
      toolId: tool.id,
      annotations: tool.annotations,
      cwd,
      input,
    });
    return rule ? { action: 'run', ruleId: rule.id } : { action: 'ask' };
  }
}
