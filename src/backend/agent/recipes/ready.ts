// The recipes that come with the product. Each has its work checked by an acceptance profile.
import { stringify } from 'yaml';

interface Ready {
  title: string;
  description: string;
  instructions: string;
  prompt: string;
  task: { description: string; default?: string };
}

const READY: Record<string, Ready> = {
  docs_only: {
    title: 'Update the docs',
    description: 'Changes documentation, and is accepted only if nothing else changed.',
    instructions:
      'You change documentation and nothing else. Read the code before you describe it, keep to the style of the pages around you, and rewrite what your change outdates.',
    prompt: 'Change the documentation: {{ task }}',
    task: { description: 'What should the docs say?' },
  },
  test_fix: {
    title: 'Fix failing tests',
    description: "Finds why tests fail, and is accepted only if the project's tests then pass.",
    instructions:
      'Run the tests first, and find the cause of each failure before you edit. Fix the cause. Never skip, delete or weaken a test to make it pass. End by saying what was wrong.',
    prompt: 'Make these tests pass: {{ task }}',
    task: { description: 'Which tests?', default: 'all that fail' },
  },
  low_risk_coding: {
    title: 'Make a small change',
    description: "Makes a small change to the code, and has it pass the project's checks.",
    instructions:
      'Make the smallest change that does the job, in the style of the code around it, with a test for new behaviour. Leave dependencies, CI and secrets alone. End by saying what you changed.',
    prompt: 'Make this change: {{ task }}',
    task: { description: 'What should change?' },
  },
};

export const READY_NAMES: string[] = Object.keys(READY);

export function readyText(name: string): string | undefined {
  if (!Object.hasOwn(READY, name)) return undefined;
  const { task, ...recipe } = READY[name] as Ready;
  const requirement = task.default ? 'optional' : 'required';
  const parameters = [{ key: 'task', input_type: 'string', requirement, ...task }];
  return stringify({ version: '1.0.0', ...recipe, parameters, accept: name }, { lineWidth: 0 });
}
