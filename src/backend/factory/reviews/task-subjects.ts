// What each kind of task shows in a modal, from its own context.
import type { AcceptanceContext } from '../../../contracts/acceptance.ts';
import type { EntryOutline, InstallContext } from '../../../contracts/install.ts';
import type { LessonContext, RuleContext } from '../../../contracts/learning-tasks.ts';
import type { ReviewDocument } from '../../../contracts/modal.ts';
import type {
  TaskContext,
  ToolCallContext,
  UnknownOutcomeContext,
} from '../../../contracts/task.ts';
import { plural } from '../../base/plural.ts';
import { shorten } from '../../base/text.ts';
import { sectionsOf } from '../../decisions/task-text.ts';
import { fixSubject, gateSubject } from './pipeline-subjects.ts';
import { comparisonOf, dimension, documentOf } from './subject.ts';
import type { Subject } from './subject.ts';

const OF_A_CHANGE = [
  dimension('completeness', 'Completeness', 3, 'It does what was asked'),
  dimension('code_quality', 'Quality', 2, 'You would have written it so'),
  dimension('security', 'Safety', 3, 'It risks no more than it must'),
];

function yesOrNo(approved: string, rejected: string): Subject['choices'] {
  return {
    approved: { label: 'Approve', effect: approved },
    rejected: { label: 'Reject', effect: rejected },
  };
}

function sectionDocuments(context: TaskContext): ReviewDocument[] {
  const sections = { Details: context.details, ...sectionsOf(context) };
  return Object.entries(sections).flatMap(([name, text]) => documentOf(name, 'text', text));
}

function callSubject(context: ToolCallContext | UnknownOutcomeContext): Subject {
  const { preview, cwd, toolId, chatTitle } = context;
  const documents = [
    ...(preview?.type === 'command' ? documentOf('Command', 'command', preview.command) : []),
    ...(preview?.type === 'diff'
      ? documentOf(preview.path, 'diff', preview.patch, preview.path)
      : []),
    ...documentOf('Arguments', 'code', JSON.stringify(context.arguments, null, 2)),
  ];
  const shown = { preview: `In ${cwd}, for the chat "${chatTitle}"`, facts: [toolId], documents };
  if (context.kind === 'unknown_outcome') {
    return {
      ...shown,
      warnings: ['A crash cut it off. It may have taken effect already.'],
      choices: {
        approved: { label: 'Run again', effect: 'The call is made once more.' },
        rejected: {
          label: 'Go on without',
          effect: 'The model is told that its outcome is unknown.',
        },
      },
    };
  }
  return {
    ...shown,
    warnings: [context.warning],
    facts: [toolId, context.annotations.destructiveHint && 'May delete or overwrite'],
    choices: {
      ...yesOrNo('It runs now.', 'It does not run, and the model reads why.'),
      needs_work: { label: 'Needs work', effect: 'The model gets your notes and tries again.' },
    },
    comparison: comparisonOf(documents[0]),
    dimensions: OF_A_CHANGE,
    checklistItems: [
      { id: 'asked', label: 'It does what the chat asked for' },
      { id: 'scope', label: 'It touches nothing else' },
      { id: 'undo', label: 'Its effect can be undone, or is wanted for good' },
    ],
  };
}

function entryText({ name, command, uri, headers, variables, timeout }: EntryOutline): string {
  const lines = [
    `name: ${name}`,
    ...(command?.map(
      (word, at) => `${at === 0 ? 'command' : 'argument'}: ${JSON.stringify(word)}`,
    ) ?? []),
    ...(uri ? [`address: ${uri}`] : []),
    ...headers.map((header) => `header: ${header.name}`),
    ...variables.map((variable) => `variable: ${variable}`),
    `timeout: ${timeout} s`,
  ];
  return lines.join('\n');
}

function installSubject(context: InstallContext): Subject {
  const { entry, replaces, source, malware, secrets } = context;
  const after = entryText(entry);
  const wanted = secrets.map(({ name }) => name).join(', ');
  return {
    preview: `From ${source}`,
    warnings: [
      ...context.warnings,
      malware?.verdict === 'unchecked' && malware.message,
      Boolean(replaces) && 'It replaces an extension and its secrets.',
    ],
    documents: [
      ...documentOf('Extension', 'command', after),
      ...documentOf("The link's notes", 'text', context.details),
    ],
    choices: yesOrNo('You are asked once more, and it is installed.', 'Nothing is installed.'),
    comparison: replaces
      ? { names: ['Installed', 'From the link'], before: entryText(replaces), after }
      : undefined,
    checklistItems: [
      {
        id: 'source',
        label: 'I trust where it comes from',
        description: source,
        aiAssessment: malware?.message,
        aiPasses: malware?.verdict === 'clean' || undefined,
      },
      { id: 'command', label: `I have read its ${entry.command ? 'command' : 'address'}` },
      ...(wanted
        ? [{ id: 'secrets', label: 'It needs the secrets that it asks for', description: wanted }]
        : []),
    ],
  };
}

function acceptanceSubject(context: AcceptanceContext): Subject {
  const { checks, diffSummary, summary, profile, risk } = context;
  const changes = diffSummary.files.flatMap(({ path, patch }) =>
    documentOf(path, 'diff', patch, path),
  );
  const unseen = diffSummary.filesChanged - changes.length;
  const report = checks.flatMap(({ status, name, detail, output }) =>
    [`${status}: ${name}`, detail ?? [], output ?? []].flat(),
  );
  const passed = checks.filter(({ status }) => status === 'passed').length;
  return {
    facts: [`${passed}/${checks.length} checks passed`, profile, `${risk} risk`],
    warnings: [
      ...context.reasons,
      unseen > 0 && `No diff can be shown of ${plural(unseen, 'file')}.`,
    ],
    documents: [
      ...changes,
      ...documentOf('Checks', 'command', report.join('\n')),
      ...documentOf("The agent's report", 'text', context.details),
    ],
    diffSummary: {
      ...diffSummary,
      files: diffSummary.files.map(({ patch: _patch, ...file }) => file),
    },
    choices: {
      ...yesOrNo('The run is accepted.', 'The run fails.'),
      needs_work: { label: 'Needs work', effect: 'The run fails, and your notes go with it.' },
    },
    comparison: changes.map(comparisonOf).find(Boolean),
    dimensions: [...OF_A_CHANGE, dimension('test_coverage', 'Tests', 2, 'They prove the change')],
    checklistItems: [
      { id: 'asked', label: 'It does what was asked, and no more' },
      ...checks.map(({ name, status, detail }, at) => ({
        id: `check:${at}`,
        label: name,
        aiAssessment: detail ?? `It ${status === 'review' ? 'needs you' : status}`,
        aiPasses: status === 'review' ? undefined : status === 'passed',
      })),
    ],
    persona: {
      name: 'The one who asked',
      role: 'Comes back to see it done',
      context: shorten(summary, 1000),
    },
    estimationQuestion: 'How much work does this change still need?',
  };
}

function lessonSubject({ evidence, theme, audience }: LessonContext): Subject {
  const quotes = evidence.map(({ text, about, at }) => `${text}\n  ${about}, ${at.slice(0, 10)}`);
  return {
    facts: [theme],
    documents: documentOf('What you said', 'text', quotes.join('\n\n')),
    choices: yesOrNo(`It goes into later ${audience}.`, 'It is dropped.'),
  };
}

function ruleSubject(context: RuleContext): Subject {
  const { toolId, rule, wouldHaveMade, wouldHaveMadeCount } = context;
  const lines = [
    `tool: ${toolId}`,
    `folder: ${rule.folder ?? 'any'}`,
    ...Object.entries(rule.patterns).map(([name, pattern]) => `${name}: ${pattern}`),
    '',
    `It would have made ${plural(wouldHaveMadeCount, 'approval')} of yours, such as:`,
    ...wouldHaveMade.map(({ summary }) => `  ${summary}`),
  ];
  return {
    documents: documentOf('Rule', 'command', lines.join('\n')),
    choices: yesOrNo('Calls that match run without asking.', 'You go on being asked.'),
  };
}

export function subjectOfContext(context: TaskContext): Subject {
  const plain = (choices: Subject['choices']): Subject => ({
    documents: sectionDocuments(context),
    choices,
  });
  switch (context.kind) {
    case 'tool_call':
    case 'unknown_outcome':
      return callSubject(context);
    case 'install':
      return installSubject(context);
    case 'gate':
      return gateSubject(context);
    case 'fix':
      return fixSubject(context);
    case 'acceptance':
      return acceptanceSubject(context);
    case 'lesson':
      return lessonSubject(context);
    case 'rule':
      return ruleSubject(context);
    case 'drift':
      return plain(yesOrNo('The server is rebuilt.', 'The server stays as it is.'));
    case 'elicitation': {
      const { approved, rejected } = yesOrNo('The extension goes on.', 'The extension is told no.');
      const hasFields = Object.keys(context.requestedSchema?.properties ?? {}).length > 0;
      if (!hasFields) return plain({ approved, rejected });
      return {
        ...plain({ rejected }),
        approvedElsewhere: 'To answer it, fill in its form in Decisions.',
      };
    }
    default:
      return plain(yesOrNo('It goes ahead.', 'Nothing is done.'));
  }
}
