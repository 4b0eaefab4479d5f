// The service worker that shows a pushed notice while no window is open.

// The window's types are the DOM's, which cannot be loaded beside a worker's.
interface WorkerEvent {
  data?: { json(): { title: string; body: string | null; place: string | null; tag?: string } };
  notification: Notification;
  waitUntil(work: Promise<unknown>): void;
}
const scope = self as unknown as {
  registration: ServiceWorkerRegistration;
  clients: { openWindow(url: string): Promise<unknown> };
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

scope.addEventListener('push', (event) => {
  const notice = event.data?.json();
  if (!notice) return;
  const options = { body: notice.body ?? '', tag: notice.tag, data: notice.place ?? '/' };
  event.waitUntil(scope.registration.showNotification(notice.title, options));
});

scope.addEventListener('notificationclick', (event) => {
  event.notification.close();
  event.waitUntil(scope.clients.openWindow(String(event.notification.data)));
});
