// Content-Security-Policy for all that is served at an app's origin.

/** Nothing in it can end a source or a directive. */
const SOURCE =
  /^(?:(?<scheme>https?|wss?):\/\/)?(?<host>(?:\*\.)?[a-z\d-]+(?:\.[a-z\d-]+)*)(?::(?<port>\d{1,5}|\*))?(?<path>\/[\w./~%@+-]*)?$/i;
const MAX_SOURCES = 100;
const CONFINED = ["form-action 'none'", 'sandbox allow-scripts allow-same-origin allow-forms'];

/** A page of the same origin with a looser policy would be a way out, so errors have this one. */
export const EMPTY_POLICY = "default-src 'none'; sandbox";

/** Any name can point at this machine, so our ports are kept out whatever the host. */
function sourcesIn(declared: unknown, ownPorts: readonly number[]): string[] {
  const entries: unknown[] = Array.isArray(declared) ? declared.slice(0, MAX_SOURCES) : [];
  return entries.flatMap((entry) => {
    const parts = typeof entry === 'string' ? SOURCE.exec(entry.trim())?.groups : undefined;
    if (!parts) return [];
    const { scheme = 'https', host, port, path = '' } = parts;
    if (port === '*' || ownPorts.includes(Number(port))) return [];
    return `${scheme}://${host}${port ? `:${port}` : ''}${path}`;
  });
}

/** `csp` is the resource's `_meta.ui.csp`. With none, an app has no network. */
export function appPolicy(csp: unknown, ownPorts: readonly number[]): string {
  const declared = (name: string): string =>
    sourcesIn((csp as Record<string, unknown> | undefined)?.[name], ownPorts).join(' ');
  const resources = `data: blob: ${declared('resourceDomains')}`;
  return [
    "default-src 'none'",
    // Where inline script runs, eval adds no reach, and WebGL and chart libraries use it.
    `script-src 'unsafe-inline' 'unsafe-eval' ${resources}`,
    `style-src 'unsafe-inline' ${resources}`,
    `img-src ${resources}`,
    `font-src ${resources}`,
    `media-src ${resources}`,
    'worker-src blob:',
    `connect-src data: blob: ${declared('connectDomains')}`,
    `frame-src ${declared('frameDomains') || "'none'"}`,
    `base-uri ${declared('baseUriDomains') || "'none'"}`,
    ...CONFINED,
  ]
    .map((directive) => directive.trim())
    .join('; ');
}

/** A frame's parent decides where it may go, so this also keeps an app from navigating away. */
export function relayPolicy(appOrigin: string): string {
  const inline = ["script-src 'unsafe-inline'", "style-src 'unsafe-inline'"];
  return ["default-src 'none'", ...inline, `frame-src ${appOrigin}`, ...CONFINED].join('; ');
}

/** Whether a policy can name this origin, and it is not one of ours. */
export function isFramable(origin: string, ownPorts: readonly number[]): boolean {
  return sourcesIn([origin], ownPorts).length > 0 && !origin.includes('*');
}
