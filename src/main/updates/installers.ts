import { existsSync, unwatchFile, watchFile } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { app, autoUpdater, shell } from 'electron';
import { backendRoot } from '../paths.ts';
import type { Release } from './feed.ts';

const LOOK_EVERY_MS = 2000;

export interface Installer {
  /** What the person is told before they agree to download. */
  explanation: string;
  /** Resolves once a restart would run the new version. */
  install(release: Release, folder: string): Promise<void>;
  restart(): void;
}

const squirrel: Installer = {
  explanation: 'It downloads while you work, and you are asked before any restart.',
  async install(_release, folder) {
    const isMac = process.platform === 'darwin';
    autoUpdater.setFeedURL(
      isMac ? { url: `${folder}/RELEASES.json`, serverType: 'json' } : { url: folder },
    );
    await new Promise<void>((resolve, reject) => {
      autoUpdater.removeAllListeners();
      autoUpdater.once('update-downloaded', () => resolve());
      autoUpdater.once('update-not-available', () => reject(new Error('The feed has no package.')));
      autoUpdater.on('error', reject);
      autoUpdater.checkForUpdates();
    });
  },
  restart: () => autoUpdater.quitAndInstall(),
};

/** A .deb needs root and a zip may be anywhere, so the person installs, and we notice. */
const byHand: Installer = {
  explanation:
    'It downloads in your browser. Once you have installed it, you are asked to restart.',
  async install(release) {
    await shell.openExternal(release.url);
    const manifest = join(backendRoot(), 'package.json');
    unwatchFile(manifest);
    await new Promise<void>((resolve) => {
      watchFile(manifest, { interval: LOOK_EVERY_MS }, async () => {
        const text = await readFile(manifest, 'utf8').catch(() => '');
        if (!text.includes(`"version": "${release.version}"`)) return;
        unwatchFile(manifest);
        resolve();
      });
    });
  },
  restart() {
    // The first arguments may hold a link, which would be opened again.
    const args = process.argv.slice(1).filter((argument) => !argument.includes('://'));
    app.relaunch({ args });
    app.quit();
  },
};

export function installerForThisCopy(): Installer {
  const hasSquirrel =
    process.platform === 'darwin' ||
    (process.platform === 'win32' && existsSync(join(dirname(process.execPath), '../Update.exe')));
  return app.isPackaged && hasSquirrel ? squirrel : byHand;
}
