import { Compass } from 'lucide-react';
import { memo, type ReactNode, Suspense } from 'react';
import { ChatScreen } from '../chat/chat-screen.tsx';
import { NewChatScreen } from '../chat/new-chat-screen.tsx';
import { TaskScreen } from '../queue/task-screen.tsx';
import { Boundary } from '../ui/boundary.tsx';
import { buttonClass } from '../ui/button.tsx';
import { Empty, Failed, Loading } from '../ui/states.tsx';
import { PAGES } from './pages.ts';
import { chatIdOf, type Route, useRoute } from './router.ts';

function screenOf(route: Route): ReactNode {
  if (route.screen === 'task') return <TaskScreen taskId={route.taskId} />;
  if (route.screen === 'chat') {
    return route.chatId ? <ChatScreen chatId={route.chatId} /> : <NewChatScreen />;
  }
  const page = PAGES.find(({ name }) => name === route.name);
  if (page) return <page.Screen section={route.section} />;
  const start = (
    <a href="#/" className={buttonClass()}>
      Start a chat
    </a>
  );
  return <Empty icon={Compass} title="There is no such page" action={start} />;
}

function failed(error: unknown): ReactNode {
  return (
    <Failed title="Could not show this page" error={error} onRetry={() => location.reload()} />
  );
}

export const CurrentScreen = memo(function CurrentScreen(): ReactNode {
  const route = useRoute();
  const place = route.screen === 'page' ? route.name : (chatIdOf(route) ?? route.screen);
  return (
    <Boundary key={place} fallback={failed}>
      <Suspense fallback={<Loading label="Loading" />}>{screenOf(route)}</Suspense>
    </Boundary>
  );
});
