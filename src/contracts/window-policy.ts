/** The window's Content-Security-Policy, given the sources at which it finds the backend. */
export function windowPolicy(
  backendSources: string,
  relaySource = 'http://relay.localhost:*',
): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "font-src 'self' data:",
    // The window itself holds a remote image back until it is clicked.
    "img-src 'self' data: blob: http: https:",
    'media-src data: blob:',
    `connect-src ${backendSources}`,
    // The relay that frames an app.
    `frame-src ${relaySource}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}
