import { getTask } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { isInstalled } from '../../contracts/install.ts';
import { refreshSubject } from '../api/config.ts';
import { subscribe } from '../api/events.ts';
import { navigate } from '../app/router.ts';
import { panelTaskId, showTask } from '../queue/selection.ts';
import { showToast, toastFailure } from '../ui/toast.tsx';

/** Goes to the extension's page once an approved install is saved, or says why it was not. */
export function followInstall(taskId: string): void {
  let isOver = false;
  async function look(): Promise<void> {
    const { context, decision } = await dataOf(getTask({ path: { taskId } }));
    if (isOver || context.kind !== 'install') return;
    const { outcome } = context;
    if (decision === 'approved' && !outcome) return;
    isOver = true;
    stop();
    if (!outcome) return;
    if (isInstalled(outcome)) {
      if (panelTaskId.get() === taskId) panelTaskId.set(null);
      navigate(`/extensions/${context.key}`);
      return void refreshSubject('extensions');
    }
    showToast(outcome.message, { isError: true });
    showTask(outcome.taskId ?? taskId);
  }
  const check = (): void => toastFailure(look());
  const stop = subscribe('tasks:*', {
    onLive: check,
    onEvent: ({ data }) => void ('task' in data && data.task.id === taskId && check()),
  });
  check();
}
