export function isLoopback({ hostname }: URL): boolean {
  return /^((.+\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/.test(hostname);
}

/** Reads an address as people type it: with no scheme, it is HTTPS unless it is this machine. */
export function parseAddress(text: string): URL | null {
  if (text.includes('://')) {
    const url = URL.parse(text);
    return url && /^https?:$/.test(url.protocol) ? url : null;
  }
  const plain = URL.parse(`http://${text}`);
  return plain && !isLoopback(plain) ? URL.parse(`https://${text}`) : plain;
}

/** Appends a path and keeps the query. A host that already ends in `/v1` does not get it twice. */
export function joinAddress(address: string, path = ''): string {
  const url = parseAddress(address) ?? new URL(address);
  const base = url.pathname.split('/').filter(Boolean);
  const steps = path.split('/').filter(Boolean);
  if (base.at(-1) === steps[0]) base.pop();
  url.pathname = [...base, ...steps].join('/');
  return url.pathname === '/' && !url.search ? url.href.slice(0, -1) : url.href;
}
