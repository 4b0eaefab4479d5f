import { Bell, Check, CheckCheck, CircleDot, RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { messageOf } from '../../client/errors.ts';
import { listNotifications, readAllNotifications } from '../../client/generated/index.ts';
import { readNotification } from '../../client/generated/index.ts';
import { pageOf } from '../../client/replies.ts';
import type { Notification } from '../../contracts/notification.ts';
import { useLive } from '../api/use-live.ts';
import { navigate } from '../app/router.ts';
import { useNow } from '../lib/clock.ts';
import { formatAgo } from '../lib/format.ts';
import { IconButton } from '../ui/button.tsx';
import { cx } from '../ui/cx.ts';
import { Menu, MenuItem, MenuNote, MenuSeparator } from '../ui/menu.tsx';
import { toastFailure } from '../ui/toast.tsx';

const CHANNEL = 'notifications:me';
const PLACE_PREFIX = '/#';

function open({ id, read, actionUrl }: Notification): void {
  if (!read) toastFailure(readNotification({ path: { id } }));
  if (actionUrl?.startsWith(PLACE_PREFIX)) navigate(actionUrl.slice(PLACE_PREFIX.length));
}

function Latest(): ReactNode {
  const now = useNow();
  const { data, error, mutate } = useLive(CHANNEL, ['notifications'], () =>
    pageOf(listNotifications({ query: { limit: 15 } })),
  );
  if (!data && error) {
    return (
      <MenuItem icon={RotateCw} onSelect={() => void mutate()}>
        {messageOf(error)} Try again
      </MenuItem>
    );
  }
  if (!data) return <MenuNote>Loading</MenuNote>;
  if (data.items.length === 0)
    return <MenuNote>Gates, deadlines and deployments show here.</MenuNote>;
  return data.items.map((notification) => {
    const { id, title, body, read, createdAt } = notification;
    return (
      <MenuItem key={id} icon={read ? Check : CircleDot} onSelect={() => open(notification)}>
        <span className="w-64 min-w-0">
          <span className={cx('line-clamp-2 wrap-anywhere', !read && 'font-semibold')}>
            {!read && <span className="sr-only">Unread: </span>}
            {title}
          </span>
          <span className="block truncate text-xs text-muted">
            {[formatAgo(createdAt, now), body].filter(Boolean).join(' · ')}
          </span>
        </span>
      </MenuItem>
    );
  });
}

export function NotificationsMenu(): ReactNode {
  const { data } = useLive(CHANNEL, ['notifications', 'unread'], () =>
    pageOf(listNotifications({ query: { unread: 'true', limit: 1 } })),
  );
  const unread = data?.pagination.total ?? 0;
  const label = unread > 0 ? `Notifications, ${unread} unread` : 'Notifications';
  return (
    <span className="relative flex">
      <Menu align="start" trigger={<IconButton label={label} icon={Bell} />}>
        {unread > 0 && (
          <>
            <MenuItem icon={CheckCheck} onSelect={() => toastFailure(readAllNotifications())}>
              Mark all as read
            </MenuItem>
            <MenuSeparator />
          </>
        )}
        <Latest />
      </Menu>
      {unread > 0 && (
        <span
          aria-hidden
          className="pointer-events-none absolute -top-1 -right-1 min-w-3.5 rounded-full bg-accent px-1 text-center text-[10px] leading-3.5 font-medium text-on-accent"
        >
          {unread > 99 ? '99+' : unread}
        </span>
      )}
    </span>
  );
}
