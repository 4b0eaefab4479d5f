import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { app, dialog, net } from 'electron';
import { messageOf } from '../../client/errors.ts';
import { backendRoot } from '../paths.ts';
import { newerRelease, platformFolder, type Release } from './feed.ts';
import { installerForThisCopy } from './installers.ts';

const CHECK_EVERY_MS = 6 * 60 * 60 * 1000;
const LONGEST_NOTES = 600;

/** The setting, or else the feed that the package was made with. An empty setting turns it off. */
function configuredFeed(): string | undefined {
  const manifest = readFileSync(join(backendRoot(), 'package.json'), 'utf8');
  return process.env.GOOSEFACTORY_UPDATE_URL ?? JSON.parse(manifest).updateUrl;
}

async function agrees(action: string, message: string, detail: string): Promise<boolean> {
  // The box comes unasked, so a stray Enter must not accept it.
  const choices = { buttons: [action, 'Later'], defaultId: 1, cancelId: 1 };
  const { response } = await dialog.showMessageBox({ message, detail, ...choices });
  return response === 0;
}

export class Updates {
  readonly #folder: () => string;
  readonly #installer = installerForThisCopy();
  /** By version. Each is offered once in a run, unless the person asks again. */
  readonly #stages = new Map<string, 'offered' | 'installed'>();

  static start(): Updates | undefined {
    const feed = configuredFeed();
    if (!feed) return undefined;
    const updates = new Updates(feed);
    const check = (): Promise<void> =>
      updates.#check(false).catch((error: unknown) => console.error(messageOf(error)));
    void check();
    setInterval(check, CHECK_EVERY_MS).unref();
    return updates;
  }

  private constructor(feed: string) {
    this.#folder = () => platformFolder(feed);
  }

  async checkNow(): Promise<void> {
    try {
      await this.#check(true);
    } catch (error) {
      const message = 'GooseFactory could not be updated';
      await dialog.showMessageBox({ type: 'error', message, detail: messageOf(error) });
    }
  }

  async #check(wasAsked: boolean): Promise<void> {
    const running = app.getVersion();
    const release = await newerRelease(this.#folder(), running, net.fetch as typeof fetch);
    if (release) {
      if (wasAsked || !this.#stages.has(release.version)) await this.#offer(release);
    } else if (wasAsked) {
      await dialog.showMessageBox({ message: `GooseFactory ${running} is the latest version` });
    }
  }

  async #offer(release: Release): Promise<void> {
    const name = `GooseFactory ${release.version}`;
    if (this.#stages.get(release.version) !== 'installed') {
      this.#stages.set(release.version, 'offered');
      const detail = `${release.notes.slice(0, LONGEST_NOTES)}\n\n${this.#installer.explanation}`;
      if (!(await agrees('Download', `${name} is available`, detail.trim()))) return;
      await this.#installer.install(release, this.#folder());
      this.#stages.set(release.version, 'installed');
    }
    const detail = 'Open decisions are kept, and running work goes on after the restart.';
    if (await agrees('Restart', `${name} is ready`, detail)) this.#installer.restart();
  }
}
