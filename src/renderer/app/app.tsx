import { Provider as TooltipProvider } from '@radix-ui/react-tooltip';
import { KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { SWRConfig, type SWRConfiguration } from 'swr';
import { failedWith } from '../../client/errors.ts';
import { session } from '../api/session.ts';
import { useStore } from '../lib/store.ts';
import { Boundary } from '../ui/boundary.tsx';
import { Empty, Failed, Loading } from '../ui/states.tsx';
import { Shell } from './shell.tsx';

/** Events say when to read again, so focus need not. */
const READING: SWRConfiguration = {
  revalidateOnFocus: false,
  errorRetryInterval: 1000,
  shouldRetryOnError: (error) => failedWith(error, 'UNREACHABLE'),
};

function Alone({ children }: { children: ReactNode }): ReactNode {
  return <main className="grid h-full place-items-center">{children}</main>;
}

function Session(): ReactNode {
  const current = useStore(session);
  if (current.status === 'signed-in') return <Shell />;
  return (
    <Alone>
      {current.status === 'signed-out' ? (
        <Empty icon={KeyRound} title="Sign in to GooseFactory">
          {current.cause} Open the link that <code>goosefactory serve</code> prints when it starts.
          Each link works once.
        </Empty>
      ) : (
        <Loading label="Signing in" />
      )}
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
          <Session />
        </Boundary>
      </TooltipProvider>
    </SWRConfig>
  );
}
