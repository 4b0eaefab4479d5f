import { Provider as TooltipProvider } from '@radix-ui/react-tooltip';
import { lazy, type ReactNode, Suspense } from 'react';
import { SWRConfig, type SWRConfiguration } from 'swr';
import { failedWith } from '../../client/errors.ts';
import { QUICK_PROMPT_ROUTE } from '../../contracts/desktop.ts';
import { desktop, session } from '../api/session.ts';
import { useSelected, useStore } from '../lib/store.ts';
import { Boundary } from '../ui/boundary.tsx';
import { Failed, Loading } from '../ui/states.tsx';
import { route } from './router.ts';
import { Shell } from './shell.tsx';

const SignInScreen = lazy(() => import('../people/sign-in-screen.tsx'));
const PasswordScreen = lazy(() => import('../people/password-screen.tsx'));
const ConsentScreen = lazy(() => import('../people/consent-screen.tsx'));
const QuickPrompt = lazy(() => import('../desktop/quick-prompt.tsx'));

/** Events say when to read again, so focus need not. */
const READING: SWRConfiguration = {
  revalidateOnFocus: false,
  errorRetryInterval: 1000,
  shouldRetryOnError: (error) => failedWith(error, 'UNREACHABLE'),
};

function Alone({ children }: { children: ReactNode }): ReactNode {
  return <main className="grid h-full place-items-center overflow-y-auto">{children}</main>;
}

function Session(): ReactNode {
  const current = useStore(session);
  const consentId = useSelected(
    route,
    (at) => at.screen === 'page' && at.name === 'authorize' && at.section,
  );
  if (current.status === 'signed-in' && !consentId) return <Shell />;
  const loading = <Loading label="Signing in" />;
  return (
    <Alone>
      <Suspense fallback={loading}>
        {current.status === 'starting' && loading}
        {current.status === 'signed-out' && <SignInScreen cause={current.cause} />}
        {current.status === 'choosing-password' && <PasswordScreen code={current.code} />}
        {current.status === 'signed-in' && consentId && <ConsentScreen consentId={consentId} />}
      </Suspense>
    </Alone>
  );
}

export function App(): ReactNode {
  const crashed = (error: unknown): ReactNode => (
    <Alone>
      <Failed title="The window ran into a fault" error={error} onRetry={() => location.reload()} />
    </Alone>
  );
  return (
    <SWRConfig value={READING}>
      <TooltipProvider delayDuration={500}>
        <Boundary fallback={crashed}>
          {desktop && location.hash === `#${QUICK_PROMPT_ROUTE}` ? (
            <Suspense>
              <QuickPrompt bridge={desktop} />
            </Suspense>
          ) : (
            <Session />
          )}
        </Boundary>
      </TooltipProvider>
    </SWRConfig>
  );
}
