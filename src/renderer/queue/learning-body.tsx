// What a proposed lesson or rule asks about.
import type { ReactNode } from 'react';
import type { LessonContext, RuleContext } from '../../contracts/learning-tasks.ts';
import { plural } from '../lib/format.ts';
import { ArgumentList } from '../tools/call-details.tsx';
import { Literal } from '../ui/literal.tsx';
import { Points, Words } from './pipeline-body.tsx';

export function LessonBody(props: { context: LessonContext; lines: number }): ReactNode {
  const { summary, evidence, audience } = props.context;
  return (
    <>
      <Words text={summary} lines={props.lines} />
      <Points
        title={`From ${plural(evidence.length, 'review')}`}
        points={evidence.map(({ text }) => text)}
        lines={props.lines}
      />
      <p className="text-xs text-muted">
        {audience === 'builds'
          ? 'It goes to later builders, and into their review checklists.'
          : 'It goes into your later chats.'}
      </p>
    </>
  );
}

export function RuleBody({ context, lines }: { context: RuleContext; lines: number }): ReactNode {
  const { toolId, rule, wouldHaveMade, wouldHaveMadeCount } = context;
  const isOpenEnded = Object.keys(rule.patterns).length === 0;
  return (
    <>
      <p className="wrap-anywhere text-muted">
        Runs <Literal text={toolId} /> without asking in <Literal text={rule.folder ?? ''} />
        {isOpenEnded ? '.' : ', when:'}
      </p>
      <ArgumentList values={rule.patterns} lines={lines} />
      <Points
        title={`It would have made ${plural(wouldHaveMadeCount, 'past decision')} as you did`}
        points={wouldHaveMade.map(({ summary }) => summary)}
        lines={lines}
      />
    </>
  );
}
