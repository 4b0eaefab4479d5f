import { createContext, type ReactNode, use, useMemo } from 'react';
import { isChatTask } from '../../contracts/task-kinds.ts';
import type { ChatTask } from '../../contracts/task.ts';
import { useOpenTasks } from '../queue/open-tasks.ts';
import { TaskActions } from '../queue/task-actions.tsx';
import { TaskBody } from '../queue/task-body.tsx';
import { Literal } from '../ui/literal.tsx';

const OpenTasks = createContext<ChatTask[]>([]);

export function ChatTasks(props: { chatId: string; children: ReactNode }): ReactNode {
  const { items } = useOpenTasks({ chatId: props.chatId, limit: 100 });
  return (
    <OpenTasks value={useMemo(() => items?.filter(isChatTask) ?? [], [items])}>
      {props.children}
    </OpenTasks>
  );
}

/** The open questions about a call. They are the queue's own, so an answer anywhere closes them. */
export function InlineTasks({ callId }: { callId: string }): ReactNode {
  const tasks = use(OpenTasks).filter(
    ({ context }) => context.callId === callId || context.within?.callId === callId,
  );
  return tasks.map((task) => (
    <div
      key={task.id}
      role="group"
      aria-label={task.title}
      className="flex flex-col gap-2 border-t p-3"
    >
      {(task.context.kind !== 'tool_call' || task.context.callId !== callId) && (
        <p className="font-medium">
          <Literal text={task.title} />
        </p>
      )}
      <TaskBody task={task} lines={16} isAnswerable />
      <TaskActions task={task} />
    </div>
  ));
}
