import { AppFrame } from '@mcp-ui/client';
import { type ComponentProps, type ReactNode, useEffect, useRef, useState } from 'react';
import { messageOf } from '../../../client/errors.ts';
import type { AppView } from '../views.ts';
import { RunningApp, requestPage } from './running-app.ts';

/** The relay loads the page from the extension's origin, so the HTML never passes through here. */
const SERVED_BY_URL = '<!doctype html>';

export default function HostedApp({ view }: { view: AppView }): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const [app, setApp] = useState<RunningApp>();
  useEffect(() => {
    const over = new AbortController();
    const findFrame = () => container.current?.querySelector('iframe') ?? undefined;
    requestPage(view, over.signal)
      .then(
        (page) =>
          !over.signal.aborted && setApp(new RunningApp(view, page, findFrame, over.signal)),
      )
      .catch((error: unknown) => !over.signal.aborted && view.fail(messageOf(error)));
    return () => over.abort();
  }, [view]);

  return (
    <div ref={container} className="size-full">
      {app && (
        <AppFrame
          html={SERVED_BY_URL}
          sandbox={app.sandbox}
          // It is typed with the older bridge that it bundles.
          appBridge={app.bridge as unknown as ComponentProps<typeof AppFrame>['appBridge']}
          onError={() => app.failToReachSandbox()}
        />
      )}
    </div>
  );
}
