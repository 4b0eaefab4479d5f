// Ways of going about twelve kinds of task. They guide an agent, and only the gate enforces anything.
import type { BuiltInPrompt } from '../extensions/builtins/built-in.ts';

interface Method {
  title: string;
  description: string;
  steps: string[];
  report: string;
}

const FINDINGS = 'Give the findings worst first, each with its place, its evidence and a fix.';
const READ_ONLY = 'Change nothing unless the task asks you to.';

const METHODS = {
  bug_root_cause_investigation: {
    title: 'Find the cause of a bug',
    description: 'Reproduce a bug, trace it to its cause, and make the smallest safe fix.',
    steps: [
      'Reproduce it first, and keep the command and its output.',
      'Follow the wrong value back to the first place where it is wrong.',
      'List the other explanations, and rule each out by an observation.',
      'Fix the cause. Do not loosen, skip or delete a test to make it pass.',
      'Look for the same mistake elsewhere, then run the reproduction and the tests again.',
    ],
    report: 'Give the cause, the evidence for it, the change, and the commands that you ran.',
  },
  code_review_patch_risk_audit: {
    title: 'Review a patch',
    description: 'Judge what a change could break, and whether its tests would notice.',
    steps: [
      'Say in a sentence what the patch is meant to do, and note whatever else it does.',
      'Read the callers of each thing that it changes, not the diff alone.',
      'Try empty, huge, repeated and concurrent input in your head, and each failure path.',
      'Check that public interfaces and stored data stay compatible.',
      `Ask whether any test would fail if the patch were undone. ${READ_ONLY}`,
    ],
    report: `${FINDINGS} End with merge, revise or refuse.`,
  },
  data_acquisition_surface_audit: {
    title: 'Audit how data gets in',
    description: 'Check imports, uploads, scrapers, webhooks and feeds.',
    steps: [
      'List each way that outside data enters, with its source and who may send it.',
      'For each, find where it is authenticated, limited in size and parsed.',
      'See what a duplicate, a late, a partial and a malformed delivery do.',
      'Check retries, rate limits, and the terms under which the data is taken.',
      `Find out how a person would learn that data was lost. ${READ_ONLY}`,
    ],
    report: `Give a table of the entry points. ${FINDINGS}`,
  },
  documentation_accuracy_audit: {
    title: 'Check the docs against the code',
    description: 'Find what the documentation says that is no longer so.',
    steps: [
      'List the claims that can be checked: commands, flags, defaults, paths and examples.',
      'Check each against the code, and run those that are safe to run.',
      'Note what a new user needs and the docs leave out.',
      'Correct the docs and leave the code alone. Where the code looks wrong, say so.',
    ],
    report: 'Give each wrong claim with its correction, and the claims that you could not check.',
  },
  implement_request_change_request: {
    title: 'Make a requested change',
    description: 'Carry out one bounded feature, fix or change.',
    steps: [
      'Restate the request as results that can be observed, and say what it leaves out.',
      'Read the code around the change, and follow its conventions.',
      'Make the smallest change that gives all those results.',
      'Add a test that fails without it, and update the docs that it outdates.',
      'Run the tests, and read your own diff.',
    ],
    report: 'Give each result with its proof, the files changed, and whatever is left undone.',
  },
  navigation_page_title_ia_audit: {
    title: 'Audit navigation and naming',
    description: 'Check routes, page titles, labels and how pages are grouped.',
    steps: [
      'Map each route to its title, its heading and the links that lead to it.',
      'Find pages that nothing links to, and links that lead nowhere.',
      'Find one thing with two names, and two things with one.',
      'Walk the three commonest tasks from the first page, counting the steps.',
      `Try back, reload and a pasted address on each page. ${READ_ONLY}`,
    ],
    report: `Give the map. ${FINDINGS}`,
  },
  performance_latency_hotspot_audit: {
    title: 'Find what is slow',
    description: 'Measure where the time goes before changing anything.',
    steps: [
      'Choose one action that a user waits for, and a realistic amount of data.',
      'Time it several times, and keep the median and the spread.',
      'Profile it, and rank the costs by their share.',
      'Look for repeated queries, needless waiting in turn, and work that grows faster than the data.',
      'If you change something, change one thing and measure the same way again.',
    ],
    report: 'Give the method, the figures, and each hot spot with its likely gain. Mark estimates.',
  },
  prompt_failure_improvement_log: {
    title: 'Learn from a failed prompt',
    description: 'Work out why an agent went wrong, and record a change to its prompt.',
    steps: [
      'Put what was asked beside what was done, and find the first wrong step.',
      'Decide whether the prompt, the context, a tool or the model was at fault.',
      'Write the smallest change of wording that would have prevented it.',
      'Name a case that would show the change working, and one that it might harm.',
    ],
    report:
      'Give a log entry: the failure, its cause, the wording before and after, and the cases.',
  },
  repository_context_index_audit: {
    title: 'Map a repository',
    description: 'Write or check the guide that orients an agent in a repository.',
    steps: [
      'Find the entry points, the main parts, and which depends on which.',
      'Find the commands that build, test and lint, and run them.',
      'Note what is generated, what must not be edited, and the conventions in use.',
      'Check each line of any guide that exists against what you found.',
    ],
    report: 'Give a map of one page at most, in which each path exists and each command has run.',
  },
  security_privacy_risk_review: {
    title: 'Review security and privacy',
    description: 'Follow untrusted input and personal data through the code.',
    steps: [
      'Name what is worth protecting, and where trust changes hands.',
      'Follow untrusted input into queries, commands, paths, pages and model prompts.',
      'Check that each action tests who may do it, to that very object.',
      'Follow secrets and personal data into logs, errors, backups and other services.',
      `Work by reading. Attack no running system, and quote no secret. ${READ_ONLY}`,
    ],
    report: `${FINDINGS} Keep what you confirmed apart from what you suspect.`,
  },
  test_case_development_meaningful_coverage: {
    title: 'Write tests that matter',
    description: 'Cover the behaviour whose failure would hurt.',
    steps: [
      'List what the code promises, and which promises have no test.',
      'Take the costliest first: limits, failures, and bugs seen before.',
      'Test through the public interface, and mock only what is remote.',
      'Break the code on purpose to see each new test fail, and then restore it.',
      'Keep clocks, order and sleeps from deciding a result.',
    ],
    report: 'Give each new test with the fault that it catches, and what is still untested.',
  },
  ux_visual_accessibility_audit: {
    title: 'Audit usability and accessibility',
    description: 'Use the interface as a newcomer would, by keyboard too.',
    steps: [
      'Do the main tasks from the start, and note each hesitation.',
      'Look at the empty, loading, failed and overfull state of each screen.',
      'Do the tasks again by keyboard alone, watching the focus.',
      'Check names, roles, contrast, a narrow window and text at twice its size.',
      `Say which of this you saw, and which you only read in the code. ${READ_ONLY}`,
    ],
    report: FINDINGS,
  },
} satisfies Record<string, Method>;

export type PromptName = keyof typeof METHODS;
export const PROMPT_NAMES = Object.keys(METHODS) as PromptName[];

export function methodText(name: PromptName): string {
  const { title, steps, report } = METHODS[name];
  const numbered = steps.map((step, at) => `${at + 1}. ${step}`).join('\n');
  return `# ${title}\n\n${numbered}\n\n${report}\n\n## The task`;
}

export const taskPrompts: BuiltInPrompt[] = PROMPT_NAMES.map((name) => ({
  name,
  title: METHODS[name].title,
  description: METHODS[name].description,
  arguments: [{ name: 'task', description: 'What to work on', required: false }],
  write: async ({ task }) =>
    `${methodText(name)}\n\n${task?.trim() || 'Do this for the project in the working folder.'}`,
}));
