import { X509Certificate } from 'node:crypto';
import type { Session } from 'electron';
import { BACKEND_HOST } from '../backend/child.ts';

const ACCEPT = 0;
const REFUSE = -2;
const LEAVE_TO_CHROMIUM = -3;

/** Chromium gives no port, so every server on the backend's host is held to the pin. */
export function pinCertificate(session: Session, pin: () => string | undefined): void {
  session.setCertificateVerifyProc(({ hostname, certificate }, answer) => {
    if (hostname !== BACKEND_HOST) return answer(LEAVE_TO_CHROMIUM);
    answer(new X509Certificate(certificate.data).fingerprint256 === pin() ? ACCEPT : REFUSE);
  });
}
