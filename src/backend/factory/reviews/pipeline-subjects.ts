// What a pipeline's questions hold themselves. `build.ts` adds the build that they are about.
import type { TestResults } from '../../../contracts/evidence.ts';
import type { ChecklistItem } from '../../../contracts/modal.ts';
import type { FixContext, GateContext } from '../../../contracts/pipeline-tasks.ts';
import { testsOf } from '../../decisions/task-text.ts';
import { dimension, documentOf } from './subject.ts';
import type { Subject } from './subject.ts';

const OF_A_BUILD = [
  dimension('naming', 'Naming', 3, 'A model can pick the right tool'),
  dimension('completeness', 'Completeness', 2, 'The jobs that matter are covered'),
  dimension('documentation', 'Documentation', 2, 'Descriptions and the README'),
  dimension('security', 'Safety', 3, 'Writes are marked as writes'),
  dimension('test_coverage', 'Tests', 1, 'What was exercised'),
];

function testCheck({ passed, failed, coveragePercent }: TestResults): ChecklistItem {
  return {
    id: 'tests',
    label: 'The tests show that it works',
    aiAssessment: `${passed} passed, ${failed} failed, ${Math.round(coveragePercent)}% of operations exercised`,
    aiPasses: failed === 0,
  };
}

function gateChecklist({ lessons = [], testResults, url }: GateContext): ChecklistItem[] {
  return [
    ...lessons.map(({ id, theme, text }) => ({
      id: `lesson:${id}`,
      label: text,
      description: `Your lesson on ${theme}`,
    })),
    ...(testResults ? [testCheck(testResults)] : []),
    { id: 'names', label: 'Each tool says what it does and when to use it' },
    { id: 'writes', label: 'Tools that change data are marked so' },
    { id: 'readme', label: 'The README is enough to set it up' },
    ...(url ? [{ id: 'deployed', label: 'The deployed server answers', description: url }] : []),
  ];
}

export function gateSubject(context: GateContext): Subject {
  const { build, grade, testResults, diffSummary, requiredApprovers, approvers } = context;
  const isAudit = grade !== undefined;
  const rejected = isAudit ? 'The pipeline ends as failed.' : 'It goes back to building.';
  return {
    facts: [
      build && `Build ${build.version}`,
      grade && `Grade ${grade}`,
      requiredApprovers > 1 && `${approvers.length} of ${requiredApprovers} approvals`,
    ],
    warnings: [context.deploysTo === 'production' && 'An approval deploys to production.'],
    documents: documentOf('Tests', 'text', testsOf(context)),
    testResults,
    diffSummary,
    choices: {
      approved: { label: 'Approve', effect: `It moves on to ${context.leadsTo}.` },
      needs_work: isAudit
        ? undefined
        : { label: 'Needs work', effect: 'The builder gets your notes.' },
      rejected: { label: 'Reject', effect: rejected },
    },
    dimensions: OF_A_BUILD,
    checklistItems: gateChecklist(context),
    estimationQuestion: `How much work does ${context.pipelineName} still need?`,
  };
}

export function fixSubject(context: FixContext): Subject {
  const { cause, details, requestedChanges = [], testResults } = context;
  const needsFile = cause === 'no_description';
  return {
    documents: [
      ...documentOf(
        'Requested changes',
        'text',
        requestedChanges.map((each) => `- ${each}`).join('\n'),
      ),
      ...documentOf('Details', 'text', details),
      ...documentOf('Tests', 'text', testsOf(context)),
    ],
    testResults,
    choices: {
      approved: needsFile ? undefined : { label: 'Try again', effect: 'The stage runs once more.' },
      rejected: { label: 'Stop', effect: 'The pipeline ends as failed.' },
    },
    approvedElsewhere: needsFile ? 'To give it a description, approve it in Decisions.' : undefined,
    estimationQuestion: 'How much work is the fix?',
  };
}
