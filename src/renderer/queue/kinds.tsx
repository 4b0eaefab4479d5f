// How each kind of task looks. What it asks about is drawn by `TaskBody`.
import { Blocks, FilePen, History, type LucideIcon, MessageCircleQuestion } from 'lucide-react';
import { Sparkles, SquareTerminal, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TaskContext } from '../../contracts/task.ts';
import type { ToolAnnotations } from '../../contracts/tool.ts';
import { Literal } from '../ui/literal.tsx';

interface KindLook {
  icon: LucideIcon;
  approveLabel?: string;
  /** Approving opens a dialog that asks once more. */
  asksAgain?: true;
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
      return { icon: MessageCircleQuestion };
    case 'sampling':
      return { icon: Sparkles };
    case 'install':
      return { icon: Blocks, asksAgain: true };
    case 'gate':
    case 'fix':
    case 'drift':
      return { icon: Wrench };
  }
}
