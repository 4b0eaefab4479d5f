import { app, session } from 'electron';
import { connectTo } from './backend/connection.ts';
import { Backend } from './backend/supervisor.ts';
import { serveBridge } from './bridge.ts';
import { finishBeforeQuit, followLauncher, tellLauncher } from './lifecycle.ts';
import { LinkInbox } from './links/inbox.ts';
import { claimSchemes, opensGooseLinks } from './links/schemes.ts';
import { installMenu } from './menu.ts';
import { backendCommand, userDataFolder } from './paths.ts';
import { followQueue } from './queue/follow.ts';
import { TaskNotifications } from './queue/notifications.ts';
import { WaitingCount } from './queue/waiting-count.ts';
import { pinCertificate } from './security/certificate-pin.ts';
import { guardNavigation } from './security/navigation.ts';
import { restrictSession } from './security/session.ts';
import { didServeInstaller } from './updates/squirrel-events.ts';
import { Updates } from './updates/updates.ts';
import { registerScheme, serveRenderer } from './windows/renderer-files.ts';
import { Windows } from './windows/windows.ts';

async function start(): Promise<void> {
  // The backend starts while Chromium does.
  const backend = new Backend(backendCommand());
  finishBeforeQuit(() => backend.stop());
  followLauncher();
  registerScheme();
  app.on('session-created', restrictSession);
  app.on('web-contents-created', (_event, contents) => guardNavigation(contents));
  // Linux and Windows give a link as an argument. macOS sends an event, at a start before `ready`.
  const links = new LinkInbox();
  links.receive(process.argv);
  app.on('second-instance', (_event, argv) => links.receive(argv));
  app.on('open-url', (event, url) => {
    event.preventDefault();
    links.receive([url]);
  });
  await app.whenReady();

  pinCertificate(session.defaultSession, () => backend.fingerprint);
  serveRenderer();
  const connection = connectTo(backend);
  const windows = new Windows();
  serveBridge(connection, windows);
  installMenu(windows, Updates.start());
  windows.open();
  tellLauncher();
  links.start({
    open: connection.openLink,
    opensGooseLinks,
    show: (command) => windows.send(command),
  });
  void claimSchemes();

  const queue = followQueue(connection, new WaitingCount(windows), new TaskNotifications(windows));
  app.on('will-quit', () => queue.close());
  app.on('second-instance', () => windows.reveal());
  app.on('activate', () => windows.reveal());
  // Without a listener Electron would quit, and the agents are meant to work on.
  app.on('window-all-closed', () => {});
}

// The lock is per data folder, so it is taken after that is set.
app.setPath('userData', userDataFolder());
if (didServeInstaller()) {
  app.quit();
} else if (app.requestSingleInstanceLock()) {
  // Not awaited: Electron gets ready only once this module has finished.
  start().catch((error: unknown) => {
    console.error(error);
    app.exit(1);
  });
} else {
  console.error('GooseFactory is already running.');
  app.quit();
}
