import { ChevronDown, Info } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { failedWith, messageOf } from '../../client/errors.ts';
import { openTaskModal } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { ModalId, ModalPage } from '../../contracts/modal.ts';
import type { Task } from '../../contracts/task.ts';
import { currentLook } from '../apps/host/look.ts';
import { wantsModalFocus } from '../queue/selection.ts';
import { Button } from '../ui/button.tsx';
import { cx } from '../ui/cx.ts';
import { Menu, MenuChoices } from '../ui/menu.tsx';
import { Empty, Failed, Loading } from '../ui/states.tsx';
import { linkModal } from './modal-link.ts';

/** The modal that the person picked for a task, by the task's id. */
const picks = new Map<string, ModalId>();

function Picker({ page, onPick }: { page: ModalPage; onPick(id: ModalId): void }): ReactNode {
  const choices = page.modals.map(({ id, name, description }) => ({
    value: id,
    label: id === page.suggested ? `${name} (suggested)` : name,
    description,
  }));
  const current = page.modals.find(({ id }) => id === page.modalType);
  const trigger = (
    <Button variant="ghost" size="sm" aria-label={`Modal: ${current?.name}`} className="text-ink!">
      {current?.name}
      <ChevronDown className="text-muted" />
    </Button>
  );
  return (
    <div className="flex shrink-0 items-center gap-2 border-b py-1 pr-4 pl-1.5">
      <Menu align="start" trigger={trigger}>
        <MenuChoices
          label="Review it with"
          choices={choices}
          value={page.modalType}
          onChange={onPick}
        />
      </Menu>
    </div>
  );
}

function ModalFrame(props: {
  task: Task;
  page: ModalPage;
  takesFocus: boolean;
  onFailure(cause: unknown): void;
}): ReactNode {
  const { page, onFailure } = props;
  // What the guards read of a task never changes, and a frame can be linked only once.
  const [{ task, takesFocus }] = useState(props);
  const frame = useRef<HTMLIFrameElement>(null);
  const [isReady, setReady] = useState(false);
  useEffect(() => {
    if (!frame.current) return undefined;
    const over = new AbortController();
    if (takesFocus) wantsModalFocus.set(true);
    linkModal({
      task,
      page,
      frame: frame.current,
      signal: over.signal,
      onReady: () => setReady(true),
      onFailure,
    });
    // Only now, so that its first message is heard.
    if (!frame.current.src) frame.current.src = page.url;
    return () => over.abort();
  }, [task, takesFocus, page, onFailure]);
  return (
    <div className="relative min-h-0 flex-1">
      {!isReady && <Loading label="Loading the modal" />}
      <iframe
        ref={frame}
        title="Review modal"
        sandbox="allow-scripts allow-same-origin allow-forms"
        className={cx('absolute inset-0 size-full outline-none', !isReady && 'opacity-0')}
      />
    </div>
  );
}

export default function ModalTab({ task }: { task: Task }): ReactNode {
  const taskId = task.id;
  const [wanted, setWanted] = useState({ modalType: picks.get(taskId), isPicked: false });
  const [page, setPage] = useState<ModalPage>();
  const [error, setError] = useState<unknown>();
  useEffect(() => {
    const over = new AbortController();
    const { theme, accentColor } = currentLook();
    const body = { modalType: wanted.modalType, theme, accentColor };
    dataOf(openTaskModal({ path: { taskId }, body, signal: over.signal })).then(
      (opened) => over.signal.aborted || setPage(opened),
      (cause: unknown) => over.signal.aborted || setError(cause),
    );
    return () => over.abort();
  }, [taskId, wanted]);

  function open(modalType: ModalId | undefined): void {
    if (modalType) picks.set(taskId, modalType);
    else picks.delete(taskId);
    if (error) setPage(undefined);
    setError(undefined);
    setWanted({ modalType, isPicked: true });
  }

  if (failedWith(error, 'CONFLICT')) return <Empty icon={Info} title={messageOf(error)} />;
  if (error)
    return (
      <Failed title="Could not show the modal" error={error} onRetry={() => open(undefined)} />
    );
  if (!page) return <Loading label="Loading the modal" />;
  return (
    <>
      <Picker page={page} onPick={open} />
      <ModalFrame
        key={page.url}
        task={task}
        page={page}
        takesFocus={wanted.isPicked}
        onFailure={setError}
      />
    </>
  );
}
