import type { Task, TaskContext } from '../contracts/task.ts';

/** Marked on every line, so that a model's text cannot pass for another task. */
function quoted(text: string): string {
  return text.replaceAll(/^/gm, '  | ');
}

export function taskInBrief({ id, priority, slaBreached, title, context }: Task): string {
  const urgency = slaBreached ? `${priority}, overdue` : priority;
  const heading = `${title} (${urgency}; in the chat ${JSON.stringify(context.chatTitle)})`;
  return [id, `  ${heading}`, quoted(context.summary)].join('\n');
}

function sectionsOf(context: TaskContext): Record<string, string | undefined> {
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
      return {};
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
