import { type BrowserWindow, clipboard, type ContextMenuParams, Menu } from 'electron';
import type { MenuItemConstructorOptions } from 'electron';
import { outsideLink } from '../security/addresses.ts';

function itemsFor(target: ContextMenuParams): MenuItemConstructorOptions[] {
  const { isEditable, editFlags, selectionText, linkURL } = target;
  if (isEditable) {
    return [
      { role: 'cut', enabled: editFlags.canCut },
      { role: 'copy', enabled: editFlags.canCopy },
      { role: 'paste', enabled: editFlags.canPaste },
      { role: 'selectAll' },
    ];
  }
  const items: MenuItemConstructorOptions[] = selectionText ? [{ role: 'copy' }] : [];
  const link = outsideLink(linkURL);
  if (link) items.push({ label: 'Copy Link', click: () => void clipboard.writeText(link) });
  return items;
}

export function offerContextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_event, target) => {
    const items = itemsFor(target);
    if (items.length > 0) Menu.buildFromTemplate(items).popup({ window });
  });
}
