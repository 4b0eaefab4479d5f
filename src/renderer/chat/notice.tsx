import { Ban, CircleAlert, CircleStop, Cpu, Hourglass, type LucideIcon } from 'lucide-react';
import { MessageSquareDashed, Scissors, ShieldCheck, ShieldX, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { continueChat } from '../../client/generated/index.ts';
import type { NoticeKind } from '../../contracts/chat.ts';
import { useSettings } from '../api/config.ts';
import { useSelected } from '../lib/store.ts';
import { Button, buttonClass } from '../ui/button.tsx';
import { Clamp } from '../ui/clamp.tsx';
import { cx } from '../ui/cx.ts';
import { toastFailure } from '../ui/toast.tsx';
import { useConversation } from './conversation.ts';

const DANGER = 'bg-danger-soft text-danger';
const WARNING = 'bg-warning-soft text-warning';
const QUIET = 'bg-sunken text-muted';

const NOTICES: Record<NoticeKind, { icon: LucideIcon; tone: string; next?: string }> = {
  error: { icon: CircleAlert, tone: DANGER, next: 'Try again' },
  no_model: { icon: Cpu, tone: WARNING, next: 'Try again' },
  cancelled: { icon: CircleStop, tone: QUIET, next: 'Continue' },
  turn_limit: { icon: Hourglass, tone: QUIET, next: 'Continue' },
  output_limit: { icon: Scissors, tone: QUIET, next: 'Continue' },
  refusal: { icon: Ban, tone: WARNING },
  empty_reply: { icon: MessageSquareDashed, tone: QUIET, next: 'Try again' },
  extension: { icon: Unplug, tone: WARNING },
  note: { icon: MessageSquareDashed, tone: QUIET },
  check_passed: { icon: ShieldCheck, tone: 'bg-success-soft text-success' },
  check_pending: { icon: Hourglass, tone: WARNING },
  check_failed: { icon: ShieldX, tone: DANGER },
};

function NextStep({ kind, label }: { kind: NoticeKind; label: string }): ReactNode {
  const { id } = useConversation();
  const model = useSettings().data?.model;
  if (kind === 'no_model' && !model) {
    return (
      <a href="#/settings/models" className={buttonClass('secondary', 'sm')}>
        Set up a model
      </a>
    );
  }
  return (
    <Button size="sm" onClick={() => toastFailure(continueChat({ path: { chatId: id } }))}>
      {label}
    </Button>
  );
}

export function Notice(props: { kind: NoticeKind; text: string; messageId: string }): ReactNode {
  const { icon: Icon, tone, next } = NOTICES[props.kind];
  const { chat, messages } = useConversation();
  const isLast = useSelected(messages, (all) => all.at(-1)?.id === props.messageId);
  const isIdle = useSelected(chat, (current) => current?.status === 'idle');
  return (
    <div className={cx('mt-1 flex items-start gap-2 rounded-lg py-1.5 pr-1.5 pl-3', tone)}>
      <Icon className="mt-1.5" />
      <p className="min-w-0 flex-1 py-1 wrap-anywhere whitespace-pre-wrap">
        <Clamp text={props.text} lines={8}>
          {(shown) => shown}
        </Clamp>
      </p>
      {props.kind === 'extension' && (
        <a href="#/extensions" className={buttonClass('secondary', 'sm')}>
          See extensions
        </a>
      )}
      {next && isLast && isIdle && <NextStep kind={props.kind} label={next} />}
    </div>
  );
}
