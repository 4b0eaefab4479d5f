import { X509Certificate } from 'node:crypto';
import { app, type Certificate, type Session } from 'electron';

const ACCEPT = 0;
const REFUSE = -2;
const LEAVE_TO_CHROMIUM = -3;

type Verdict = (hostname: string, certificate: Certificate) => number;

const verdicts = new WeakMap<Session, Verdict>();

/** Chromium gives an IPv6 address with brackets in one place, and without in another. */
function bare(hostname: string): string {
  return hostname.replaceAll(/^\[|\]$/g, '');
}

/** Chromium gives no port, so every server on the backend's host is held to the pin. */
export function pinCertificate(
  session: Session,
  host: string,
  pin: () => string | undefined,
): void {
  const verdict: Verdict = (hostname, { data }) => {
    // A server shows its own certificate at the hosts of its apps too.
    if (new X509Certificate(data).fingerprint256 === pin()) return ACCEPT;
    return bare(hostname) === bare(host) ? REFUSE : LEAVE_TO_CHROMIUM;
  };
  verdicts.set(session, verdict);
  session.setCertificateVerifyProc(({ hostname, certificate }, answer) =>
    answer(verdict(hostname, certificate)),
  );
}

// A handshake that overlaps the first one can get Chromium's own verdict in place of ours.
app.on('certificate-error', (event, contents, url, _error, certificate, answer) => {
  event.preventDefault();
  answer(verdicts.get(contents.session)?.(new URL(url).hostname, certificate) === ACCEPT);
});
