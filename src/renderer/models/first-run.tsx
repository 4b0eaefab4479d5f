import type { ReactNode } from 'react';
import { ProviderList } from './provider-list.tsx';

export function FirstRun(): ReactNode {
  return (
    <div className="m-auto flex w-full max-w-xl flex-col gap-5 p-5">
      <div>
        <h2 className="text-xl font-semibold tracking-tight">Pick a model to begin</h2>
        <p className="mt-1 text-muted">
          No model is set up yet. Without one, you can still type <code>/tool</code> below to call
          any tool yourself.
        </p>
      </div>
      <ProviderList />
    </div>
  );
}
