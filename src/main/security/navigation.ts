import { dialog, shell, type WebContents } from 'electron';
import { messageOf } from '../../client/errors.ts';
import { isWindowPage, outsideLink } from './addresses.ts';

function openOutside(address: string): void {
  const link = outsideLink(address);
  if (!link) return;
  shell.openExternal(link).catch((error: unknown) => {
    const message = 'The link could not be opened.';
    return dialog.showMessageBox({ type: 'error', message, detail: messageOf(error) });
  });
}

/** Keeps a window on our page. It can open nothing but links in the system's own programs. */
export function guardNavigation(contents: WebContents): void {
  contents.on('will-navigate', (event) => {
    if (!isWindowPage(event.url)) event.preventDefault();
  });
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(({ url }) => {
    openOutside(url);
    return { action: 'deny' };
  });
}
