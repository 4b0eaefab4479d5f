import type { ReactNode } from 'react';
import type { PageProps } from '../app/pages.ts';
import { ExtensionList } from './extension-list.tsx';
import { ExtensionScreen } from './extension-screen.tsx';

/** All extensions, or the one whose key follows in the address. */
export default function ExtensionsPage({ section }: PageProps): ReactNode {
  return section ? <ExtensionScreen key={section} extensionKey={section} /> : <ExtensionList />;
}
