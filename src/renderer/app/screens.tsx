import { Compass } from 'lucide-react';
import { memo, type ReactNode, Suspense, useEffect } from 'react';
import { useMay } from '../api/rights.ts';
import { loadedViews, stage } from '../apps/views.ts';
import { ChatScreen } from '../chat/chat-screen.tsx';
import { NewChatScreen } from '../chat/new-chat-screen.tsx';
import { createStore, useStore } from '../lib/store.ts';
import { TaskScreen } from '../queue/task-screen.tsx';
import { Boundary } from '../ui/boundary.tsx';
import { buttonClass } from '../ui/button.tsx';
import { Empty, Failed, Loading } from '../ui/states.tsx';
import { PAGES } from './pages.ts';
import { chatIdOf, navigate, type Route, route as wantedRoute } from './router.ts';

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

function placeOf(route: Route): string {
  return route.screen === 'page' ? route.name : (chatIdOf(route) ?? route.screen);
}

/** A chat's apps are told before they go, which holds its screen for a moment. */
const shownRoute = createStore(wantedRoute.get());
wantedRoute.subscribe(() => {
  const show = (): void => shownRoute.set(wantedRoute.get());
  if (placeOf(wantedRoute.get()) === placeOf(shownRoute.get())) return show();
  stage.set(null);
  const leaving = loadedViews().map((view) => view.unload());
  if (leaving.length === 0) show();
  else void Promise.all(leaving).then(show);
});

export const CurrentScreen = memo(function CurrentScreen(): ReactNode {
  const route = useStore(shownRoute);
  // Whoever cannot chat begins at the board.
  const isAstray = !useMay('tasks:approve') && route.screen === 'chat';
  useEffect(() => (isAstray ? navigate('/board', { replace: true }) : undefined), [isAstray]);
  if (isAstray) return null;
  return (
    <Boundary key={placeOf(route)} fallback={failed}>
      <Suspense fallback={<Loading label="Loading" />}>{screenOf(route)}</Suspense>
    </Boundary>
  );
});
