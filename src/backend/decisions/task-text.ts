// A task in plain text, for a terminal or a model.
import type { AcceptanceContext } from '../../contracts/acceptance.ts';
import type { TestResults } from '../../contracts/evidence.ts';
import { changesBetween } from '../../contracts/install.ts';
import type { InstallContext, WantedSecret } from '../../contracts/install.ts';
import { traitsOf } from '../../contracts/task-kinds.ts';
import type { Task, TaskContext } from '../../contracts/task.ts';

/** Marked on every line, so that a model's text cannot pass for another task. */
function quoted(text: string): string {
  return text.replaceAll(/^/gm, '  | ');
}

export function taskInBrief({ id, priority, slaBreached, title, context }: Task): string {
  const urgency = slaBreached ? `${priority}, overdue` : priority;
  const { asker, chat } = traitsOf(context);
  const origin = chat ? `in the chat ${JSON.stringify(chat.title)}` : asker;
  const heading = `${title} (${urgency}; ${origin})`;
  const warning = 'warning' in context && context.warning ? [`  Warning: ${context.warning}`] : [];
  return [id, `  ${heading}`, ...warning, quoted(context.summary)].join('\n');
}

function secretLine({ name, header, hint, isInLink }: WantedSecret): string {
  const notes = [header && `for the header ${header}`, isInLink && 'the link has a value', hint];
  return [name, notes.filter(Boolean).join('; ')].filter(Boolean).join(': ');
}

function installSections(context: InstallContext): Record<string, string | undefined> {
  const { entry, replaces } = context;
  const changes = (replaces ? changesBetween(replaces, entry) : []).map(
    ({ field, before, after }) =>
      `${field}\n- ${JSON.stringify(before)}\n+ ${JSON.stringify(after)}`,
  );
  return {
    'Command, a word on each line': entry.command?.map((word) => JSON.stringify(word)).join('\n'),
    'Comes from': context.source,
    Warnings: context.warnings.join('\n'),
    Malware: context.malware?.message,
    Secrets: context.secrets.map(secretLine).join('\n'),
    'Replaces an extension and its secrets': replaces
      ? changes.join('\n') || 'No field changes.'
      : undefined,
    Outcome: context.outcome?.message,
  };
}

function acceptanceSections(context: AcceptanceContext): Record<string, string> {
  const checks = context.checks.flatMap(({ status, name, output }) => [
    `${status}: ${name}`,
    ...(output ? [output] : []),
  ]);
  const changes = context.diffSummary.files.map(({ status, path, patch = '' }) =>
    (patch || `${status}: ${path}`).trimEnd(),
  );
  return {
    'Why it needs you': context.reasons.join('\n'),
    Folder: context.cwd,
    Evidence: context.evidenceFolder,
    Checks: checks.join('\n'),
    Changes: changes.join('\n'),
  };
}

export function testsOf({ testResults }: { testResults?: TestResults }): string | undefined {
  if (!testResults) return undefined;
  const { passed, failed, skipped, coveragePercent, failureDetails = [] } = testResults;
  const counts = `${passed} passed, ${failed} failed, ${skipped} skipped; ${coveragePercent}% of operations exercised`;
  return [counts, ...failureDetails.map(({ testName, error }) => `${testName}: ${error}`)].join(
    '\n',
  );
}

export function sectionsOf(context: TaskContext): Record<string, string | undefined> {
  const asJson = (value: object | undefined) => value && JSON.stringify(value, null, 2);
  switch (context.kind) {
    case 'tool_call':
    case 'unknown_outcome':
      return {
        Tool: context.toolId,
        Folder: context.cwd,
        Arguments: asJson(context.arguments),
        Change: context.preview?.type === 'diff' ? context.preview.patch : undefined,
      };
    case 'elicitation':
      return { Form: asJson(context.requestedSchema), Page: context.url };
    case 'sampling':
    case 'confirmation':
      return {};
    case 'pairing':
      return { Code: context.code, 'Calls themself': context.senderName ?? undefined };
    case 'acceptance':
      return acceptanceSections(context);
    case 'lesson':
      return {
        Evidence: context.evidence.map(({ about, text }) => `${about}: ${text}`).join('\n'),
      };
    case 'rule':
      return {
        'It would have approved': context.wouldHaveMade.map(({ summary }) => summary).join('\n'),
      };
    case 'install':
      return installSections(context);
    case 'gate':
      return {
        Build: context.build && `${context.build.version}, ${context.build.checksum}`,
        Tests: testsOf(context),
        Address: context.url,
        'Lessons to check': context.lessons?.map(({ text }) => text).join('\n'),
      };
    case 'fix':
      return { Tests: testsOf(context), 'Requested changes': context.requestedChanges?.join('\n') };
    case 'drift':
      return {
        Breaking: context.breakingChanges.join('\n'),
        Other: context.otherChanges.join('\n'),
      };
  }
}

export function taskInFull(task: Task): string {
  const sections = {
    Status: task.decision ?? task.status,
    Details: task.context.details,
    ...sectionsOf(task.context),
    Notes: task.decisionNotes,
  };
  const lines = Object.entries(sections).flatMap(([name, text]) =>
    text ? [`  ${name}`, quoted(text)] : [],
  );
  return [taskInBrief(task), ...lines].join('\n');
}
