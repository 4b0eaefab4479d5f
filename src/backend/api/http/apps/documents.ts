// The two documents of a sandbox: the app's own page, and the relay that frames it.
import type { FactoryModalContext } from '../../../../contracts/modal.ts';

/** No value can end the script element, or open a comment in it. */
function asScript(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', String.raw`\u003c`);
}

/** Tells the window why a page fails, and how tall one is that never says. */
const REPORTER = `(() => {
  const post = parent.postMessage.bind(parent);
  const report = (text) => post({ type: 'goosefactory:problem', text: String(text) }, '*');
  addEventListener('error', ({ message }) => message && report(message));
  addEventListener('unhandledrejection', ({ reason }) => report(reason));
  addEventListener('securitypolicyviolation', ({ blockedURI }) => {
    report('It tried to load ' + blockedURI + ', which its resource does not declare.');
  });
  let lastExcess;
  const measure = () => {
    const height = Math.ceil(document.documentElement.getBoundingClientRect().height);
    const excess = height - innerHeight;
    // A page that is sized by its frame would grow with it for ever.
    if (excess !== lastExcess) post({ type: 'goosefactory:size', height }, '*');
    lastExcess = excess || undefined;
  };
  new ResizeObserver(measure).observe(document.documentElement);
  // Observers do not run in a frame that is out of sight.
  addEventListener('load', measure);
})();`;

/** A plain link or form would only replace the page with a refusal. */
const STAYING = `addEventListener('submit', (event) => event.target.method === 'dialog' || event.preventDefault());
addEventListener('click', (event) => {
  const url = event.composedPath().find((node) => node instanceof HTMLAnchorElement)?.href;
  if (!url || event.defaultPrevented || !/^(https?|mailto):/.test(url) || url.startsWith(location.origin)) return;
  event.preventDefault();
  parent.postMessage({ type: 'link', payload: { url } }, '*');
});`;

/** A browser that blocks third-party cookies makes these throw, which few pages expect. */
const STORAGE_IN_MEMORY = `for (const name of ['localStorage', 'sessionStorage']) {
  try {
    window[name].length;
  } catch {
    const value = Object.create({
      get length() { return Object.keys(this).length; },
      key(index) { return Object.keys(this)[index] ?? null; },
      getItem(key) { return Object.hasOwn(this, key) ? String(this[key]) : null; },
      setItem(key, text) { this[key] = String(text); },
      removeItem(key) { delete this[key]; },
      clear() { for (const key of Object.keys(this)) delete this[key]; },
    });
    Object.defineProperty(window, name, { value });
  }
}`;

/** Ours comes before all of the page. The parser then ignores the page's own doctype. */
export function appDocument(html: string, context: FactoryModalContext): string {
  const script = [
    `window.__FACTORY_CONTEXT__ = ${asScript(context)};`,
    REPORTER,
    STAYING,
    STORAGE_IN_MEMORY,
    'document.currentScript.remove();',
  ];
  return `<!doctype html><script>${script.join('\n')}</script>${html}`;
}

const RELAY = `(address) => {
  const appOrigin = new URL(address).origin;
  const frame = document.createElement('iframe');
  frame.title = 'App';
  frame.sandbox = 'allow-scripts allow-same-origin allow-forms';
  frame.onload = () => parent.postMessage({ relay: 'loaded' }, '*');
  addEventListener('message', ({ source, origin, data }) => {
    if (source === parent && frame.isConnected) {
      frame.contentWindow.postMessage(data, appOrigin);
    } else if (source === parent && data.method === 'ui/notifications/sandbox-resource-ready') {
      frame.src = address;
      document.body.append(frame);
    } else if (source === frame.contentWindow && origin === appOrigin) {
      const byPerson = navigator.userActivation.isActive;
      parent.postMessage({ relay: 'message', data, byPerson }, '*');
    }
  });
  parent.postMessage({ jsonrpc: '2.0', method: 'ui/notifications/sandbox-proxy-ready', params: {} }, '*');
}`;

/**
 * The standard's sandbox proxy. It has an origin that no app shares, so the window can believe
 * it when it says that a message follows a click or a key in the app.
 */
export function relayDocument(appAddress: string): string {
  return `<!doctype html><html lang="en"><title>App</title>
<meta name="color-scheme" content="light dark">
<style>html, body, iframe { display: block; width: 100%; height: 100%; margin: 0; border: 0 }</style>
<body><script>(${RELAY})(${asScript(appAddress)});</script>`;
}
