import { app, session } from 'electron';
import { BACKEND_HOST } from './backend/child.ts';
import { connectTo } from './backend/connection.ts';
import { Backend } from './backend/supervisor.ts';
import { serveBridge } from './bridge.ts';
import { KeepAwake } from './keep-awake.ts';
import { finishBeforeQuit, followLauncher, tellLauncher } from './lifecycle.ts';
import { LinkInbox } from './links/inbox.ts';
import { claimSchemes, opensGooseLinks } from './links/schemes.ts';
import { installMenu } from './menu.ts';
import { backendCommand, userDataFolder } from './paths.ts';
import { addPlace, type Place } from './places.ts';
import { Preferences } from './preferences.ts';
import { followQueue } from './queue/follow.ts';
import { TaskNotifications } from './queue/notifications.ts';
import { WaitingCount } from './queue/waiting-count.ts';
import { QuickPrompt } from './quick-prompt.ts';
import { RemoteServers } from './remote/servers.ts';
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

  const connection = connectTo(backend);
  const local = addPlace({ server: null, session: session.defaultSession, connection });
  pinCertificate(local.session, BACKEND_HOST, () => backend.fingerprint);
  serveRenderer(local);
  const windows = new Windows(local);
  const quickPrompt = new QuickPrompt(windows);
  installMenu(windows, quickPrompt, Updates.start());
  // The tray waits until the first window is on its way.
  let tray: WaitingCount | undefined;
  const count = (): WaitingCount => (tray ??= new WaitingCount(windows));
  const follow = (place: Place) =>
    followQueue(place, count(), new TaskNotifications(windows, place));
  const servers = new RemoteServers(windows, (place) => {
    const events = follow(place);
    return () => {
      events.close();
      count().show(place, 0);
    };
  });
  windows.open('/', servers.latestPlace);
  tellLauncher();
  links.start({
    open: connection.openLink,
    opensGooseLinks,
    show: (command) => windows.send(command, local),
  });
  void claimSchemes();

  const events = follow(local);
  serveBridge(windows, servers, new Preferences(quickPrompt, new KeepAwake(connection, events)));
  app.on('will-quit', () => events.close());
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
