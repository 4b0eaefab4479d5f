// Whether what a run changed is what its profile lets it change.
import { posix } from 'node:path';
import type { RunCheck } from '../../contracts/acceptance.ts';
import { plural } from '../base/plural.ts';
import { matching } from './globs.ts';
import type { PathTest } from './globs.ts';
import { checksumOf, PROJECT_PROFILES } from './profile.ts';
import type { Profile, Rules } from './profile.ts';
import type { Change } from './workspace/baseline.ts';

const MAX_NAMED = 10;
const INTERPRETER = /^(?:(?:ba|z|da)?sh|node|python[\d.]*|ruby|perl|pwsh|tsx|source|\.)$/;
const SCRIPTS_OF = new Map([
  ...['npm', 'pnpm', 'yarn', 'bun'].map((name) => [name, 'package.json'] as const),
  ['make', 'Makefile'],
  ['just', 'justfile'],
]);

function named(changes: Change[]): string {
  const names = changes.slice(0, MAX_NAMED).map(({ path, status, isOnlyCommitted }) => {
    const name = /^[\w./@+-]+$/.test(path) ? path : JSON.stringify(path);
    return `${name} (${status}${isOnlyCommitted ? ' in a commit' : ''})`;
  });
  const more = changes.length - names.length;
  return `${names.join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}

/** `../.env` is as much a `**\/.env` as one in the working folder. */
function anywhere(patterns: string[]): (change: Change) => boolean {
  const isMatch = matching(patterns);
  return ({ path }) =>
    isMatch(path) || (path.startsWith('../') && isMatch(path.replace(/^(\.\.\/)+/, '_/')));
}

/** The files that the commands run, as far as their lines show. */
function scriptsOf(commands: string[]): PathTest {
  const scripts = commands
    .flatMap((command) => command.split(/[;&|\n()]+/))
    .flatMap((part) => {
      const words = part.split(/[\s"']+/).filter((word) => word && !/^-|^\w+=/.test(word));
      const [program = '', first = ''] = words;
      return SCRIPTS_OF.get(program) ?? (INTERPRETER.test(program) ? first : program);
    });
  const paths = new Set(scripts.map((script) => posix.normalize(script)));
  return (path) => paths.has(path);
}

function outsideOf({ allowed_paths, required_artifacts }: Rules, changes: Change[]): Change[] {
  if (!allowed_paths) return [];
  const [isAllowed, isRequired] = [matching(allowed_paths), matching(required_artifacts)];
  return changes.filter(
    ({ path, status }) => !isAllowed(path) && !(status === 'added' && isRequired(path)),
  );
}

function rule(name: string, status: 'failed' | 'review', lead: string, found: Change[]): RunCheck {
  if (found.length === 0) return { kind: 'changed_files', name, status: 'passed' };
  return { kind: 'changed_files', name, status, detail: `${lead}: ${named(found)}.` };
}

function countChecks({ max_changed_files, require_changes }: Rules, count: number): RunCheck[] {
  const checks: RunCheck[] = [];
  const add = (name: string, detail: string | false): void => {
    const outcome = detail ? ({ status: 'failed', detail } as const) : undefined;
    checks.push({ kind: 'changed_files', name, status: 'passed', ...outcome });
  };
  if (require_changes) add('Something changed', count === 0 && 'No file was changed.');
  if (max_changed_files !== undefined) {
    const excess = `${plural(count, 'file')} changed, and the limit is ${max_changed_files}.`;
    add('Few files changed', count > max_changed_files && excess);
  }
  return checks;
}

export function policyChecks(rules: Rules, changes: Change[]): RunCheck[] {
  const { allowed_paths, forbidden_paths, review_paths, guarded_paths } = rules;
  const forbidden = changes.filter(anywhere(forbidden_paths));
  const sensitive = changes.filter(anywhere(review_paths));
  const guarded = changes.filter(anywhere(guarded_paths)).filter(({ before }) => before);
  const outside = outsideOf(rules, changes);
  return [
    allowed_paths &&
      rule('Only allowed paths changed', 'failed', 'Changed outside the allowed paths', outside),
    forbidden_paths.length > 0 &&
      rule('No forbidden path changed', 'failed', 'Changed though forbidden', forbidden),
    review_paths.length > 0 &&
      rule('No sensitive file changed', 'review', 'It changed a sensitive file', sensitive),
    guarded_paths.length > 0 &&
      rule('No guarded file changed', 'review', 'It changed a guarded file', guarded),
    ...countChecks(rules, changes.length),
  ].filter((check) => typeof check === 'object');
}

/**
 * Ways to meet the letter of a profile and not its sense. Each may be innocent, so a person judges.
 * `byCommands` is what changed while the profile's own commands ran, which may be the run's code.
 */
export function integrityChecks(
  { rules, source }: Profile,
  changes: Change[],
  byCommands: Change[],
): RunCheck[] {
  const isProfile = anywhere([`**/${PROJECT_PROFILES}/**`]);
  const isScript = rules.allowed_paths ? () => false : scriptsOf(rules.commands);
  const scripts = changes.filter(({ path, before }) => before && isScript(path));
  const links = changes.filter(({ after }) => after?.kind === 'link' || after?.kind === 'other');
  const hooks = changes.filter(({ fromRoot }) => fromRoot.startsWith('.git/'));
  const hidden = changes.filter(({ isOnlyCommitted }) => isOnlyCommitted);
  const rewritten = new Set([
    ...outsideOf(rules, byCommands).filter(({ before }) => before),
    ...byCommands.filter(anywhere(rules.forbidden_paths)),
  ]);
  const checks = [
    rule('Its checks are untouched', 'review', 'It changed what checks it', [
      ...changes.filter(isProfile),
      ...scripts,
    ]),
    rule('Only plain files changed', 'review', 'It changed a link or a special file', links),
    rule('No git hook changed', 'review', 'It changed a git hook', hooks),
    rule('Its commits match the folder', 'review', 'Its commits differ from the folder', hidden),
    rule('The commands kept to the profile', 'review', 'The commands changed', [...rewritten]),
  ];
  if (source && checksumOf(source.path) !== source.checksum) {
    const detail = `Its profile changed during the run: ${source.path}. The first version was used.`;
    checks.push({ kind: 'integrity', name: 'Its profile is untouched', status: 'review', detail });
  }
  return checks
    .filter(({ status }) => status !== 'passed')
    .map((check) => ({ ...check, kind: 'integrity' }));
}
