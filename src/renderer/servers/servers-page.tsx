import type { ReactNode } from 'react';
import type { PageProps } from '../app/pages.ts';
import { ServerList } from './server-list.tsx';
import { ServerScreen } from './server-screen.tsx';

/** All servers, or the one whose name follows in the address. */
export default function ServersPage({ section }: PageProps): ReactNode {
  return section ? <ServerScreen key={section} name={section} /> : <ServerList />;
}
