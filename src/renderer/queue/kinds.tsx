// How each kind of task looks. What it asks about is drawn by `TaskBody`.
import { Blocks, FilePen, History, type LucideIcon, MessageCircleQuestion } from 'lucide-react';
import { FileDiff, Hammer, Hand, Rocket, Sparkles, SquareTerminal, Wrench } from 'lucide-react';
import { ClipboardCheck, Smartphone } from 'lucide-react';
import { GraduationCap, ListChecks } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AcceptanceContext } from '../../contracts/acceptance.ts';
import type { GateContext } from '../../contracts/pipeline-tasks.ts';
import type { TaskContext } from '../../contracts/task.ts';
import type { ToolAnnotations } from '../../contracts/tool.ts';
import { Literal } from '../ui/literal.tsx';

interface KindLook {
  icon: LucideIcon;
  approveLabel?: string;
  /** Approving opens a dialog that asks once more. */
  asksAgain?: boolean;
  /** Its own rows in the context panel. */
  facts?: Record<string, ReactNode>;
}

const PREVIEW_ICONS = { command: SquareTerminal, diff: FilePen };

function effectsOf({ readOnlyHint, destructiveHint, openWorldHint }: ToolAnnotations): string {
  const changes = destructiveHint ? 'may delete or overwrite' : 'may change things';
  const reach = openWorldHint ? ', and reaches outside' : '';
  return `It ${readOnlyHint ? 'only reads' : changes}${reach}`;
}

function callFacts({ toolId, cwd }: { toolId: string; cwd: string }): KindLook['facts'] {
  return { Tool: <Literal text={toolId} />, Folder: <Literal text={cwd} /> };
}

function gateFacts({ build, url, testResults, grade }: GateContext): KindLook['facts'] {
  return {
    Build: build && `${build.version} · ${build.checksum.slice(0, 12)}`,
    Exercised: testResults && !grade && `${Math.round(testResults.coveragePercent)}% of operations`,
    Serving: url && <Literal text={url} />,
  };
}

function runFacts(context: AcceptanceContext): KindLook['facts'] {
  const { chat, profile, risk, cwd, evidenceFolder } = context;
  return {
    From: chat && (
      <a href={`#/chat/${chat.id}`} className="text-accent-ink hover:underline">
        {chat.title}
      </a>
    ),
    Profile: <Literal text={`${profile}, ${risk} risk`} />,
    Folder: <Literal text={cwd} />,
    Evidence: <Literal text={evidenceFolder} />,
  };
}

export function deploysToProduction(context: TaskContext): boolean {
  return context.kind === 'gate' && context.deploysTo === 'production';
}

export function lookOf(context: TaskContext): KindLook {
  switch (context.kind) {
    case 'tool_call':
      return {
        icon: context.preview ? PREVIEW_ICONS[context.preview.type] : Wrench,
        facts: { ...callFacts(context), Effects: effectsOf(context.annotations) },
      };
    case 'unknown_outcome':
      return { icon: History, approveLabel: 'Run again', facts: callFacts(context) };
    case 'elicitation':
    case 'confirmation':
      return { icon: MessageCircleQuestion };
    case 'pairing':
      return { icon: Smartphone, approveLabel: 'Pair' };
    case 'lesson':
      return { icon: GraduationCap };
    case 'rule':
      return { icon: ListChecks };
    case 'sampling':
      return { icon: Sparkles };
    case 'install':
      return { icon: Blocks, asksAgain: true };
    case 'gate':
      return {
        icon: context.deploysTo === 'production' ? Rocket : Hand,
        asksAgain: deploysToProduction(context),
        facts: gateFacts(context),
      };
    case 'fix':
      return { icon: Hammer, asksAgain: context.cause === 'no_description' };
    case 'acceptance':
      return { icon: ClipboardCheck, facts: runFacts(context) };
    case 'drift':
      return { icon: FileDiff };
  }
}
