import { X509Certificate } from 'node:crypto';
import { app, type Certificate, type Session } from 'electron';
import { BACKEND_HOST } from '../backend/child.ts';

const ACCEPT = 0;
const REFUSE = -2;
const LEAVE_TO_CHROMIUM = -3;

/** Chromium gives no port, so every server on the backend's host is held to the pin. */
export function pinCertificate(session: Session, pin: () => string | undefined): void {
  const isPinned = ({ data }: Certificate): boolean =>
    new X509Certificate(data).fingerprint256 === pin();

  session.setCertificateVerifyProc(({ hostname, certificate }, answer) => {
    if (hostname !== BACKEND_HOST) return answer(LEAVE_TO_CHROMIUM);
    answer(isPinned(certificate) ? ACCEPT : REFUSE);
  });
  // A handshake that overlaps the first one can get Chromium's own verdict in place of the above.
  app.on('certificate-error', (event, _contents, url, _error, certificate, answer) => {
    event.preventDefault();
    answer(new URL(url).hostname === BACKEND_HOST && isPinned(certificate));
  });
}
