import { addPushDevice, getPushKey } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { deviceOf } from '../../contracts/device-name.ts';
import { desktop } from '../api/session.ts';
// oxlint-disable-next-line import/default -- Vite makes this export.
import workerUrl from './push-worker.ts?worker&url';

/** The desktop app has notifications of its own, and no push service. */
export const CAN_PUSH = !desktop && 'serviceWorker' in navigator && 'PushManager' in window;

/** `serviceWorker.ready` is no use here: the worker's scope is its own folder. */
function activated({ installing, waiting }: ServiceWorkerRegistration): Promise<void> {
  const worker = installing ?? waiting;
  return new Promise((resolve) => {
    if (!worker) resolve();
    worker?.addEventListener('statechange', () => {
      if (worker.state === 'activated' || worker.state === 'redundant') resolve();
    });
  });
}

export async function pushToThisBrowser(): Promise<void> {
  if ((await Notification.requestPermission()) !== 'granted') {
    throw new Error(
      "Notifications are blocked for this site. Allow them in the browser's settings.",
    );
  }
  const registration = await navigator.serviceWorker.register(workerUrl);
  await activated(registration);
  const { publicKey } = await dataOf(getPushKey());
  // One that was made for another key would be in the way.
  await (await registration.pushManager.getSubscription())?.unsubscribe();
  const subscription = await registration.pushManager.subscribe({
    userVisibleOnly: true,
    applicationServerKey: publicKey,
  });
  const { endpoint = '', keys: { p256dh = '', auth = '' } = {} } = subscription.toJSON();
  const name = deviceOf(navigator.userAgent) ?? undefined;
  await addPushDevice({ body: { name, endpoint, keys: { p256dh, auth } } });
}
