import { existsSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { app } from 'electron';
import { messageOf } from '../../client/errors.ts';
import { GOOSE_SCHEME, OWN_SCHEME } from '../../contracts/link.ts';
import { addDesktopEntry, removeDesktopEntry } from './desktop-entry.ts';

/** Chromium takes nothing after `--` for a switch, so a link cannot pass for one. */
function launchArguments(): string[] {
  const flags = app.commandLine.hasSwitch('no-sandbox') ? ['--no-sandbox'] : [];
  return [...(app.isPackaged ? [] : [app.getAppPath()]), ...flags, '--'];
}

async function claim(scheme: string): Promise<void> {
  if (process.platform === 'linux') {
    const settings = ['GOOSEFACTORY_HOME', 'GOOSEFACTORY_NODE'].flatMap((name) => {
      const path = process.env[name];
      return path ? [`${name}=${resolve(path)}`] : [];
    });
    const lead = settings.length > 0 ? ['env', ...settings] : [];
    return addDesktopEntry(scheme, [...lead, process.execPath, ...launchArguments()]);
  }
  if (app.setAsDefaultProtocolClient(scheme, process.execPath, launchArguments())) return;
  throw new Error(`The system did not let GooseFactory open ${scheme}:// links.`);
}

async function release(scheme: string): Promise<void> {
  if (process.platform === 'linux') return removeDesktopEntry(scheme);
  app.removeAsDefaultProtocolClient(scheme, process.execPath, launchArguments());
}

/** The person's choice is kept by us: the system may send us these links without it. */
function optInFile(): string {
  return join(app.getPath('userData'), 'opens-goose-links');
}

export function opensGooseLinks(): boolean {
  return existsSync(optInFile());
}

export async function setOpensGooseLinks(wanted: boolean): Promise<void> {
  await (wanted ? claim(GOOSE_SCHEME) : release(GOOSE_SCHEME));
  await (wanted ? writeFile(optInFile(), '') : rm(optInFile(), { force: true }));
}

/** At each start, since the app may have moved. A second home leaves the links to the usual one. */
export async function claimSchemes(): Promise<void> {
  try {
    if (!process.env.GOOSEFACTORY_HOME) await claim(OWN_SCHEME);
    if (opensGooseLinks()) await claim(GOOSE_SCHEME);
  } catch (error) {
    console.error(messageOf(error));
  }
}
