import { once } from 'node:events';
import { createTransport } from 'nodemailer';
import { messageOf } from '../../base/errors.ts';
import { asText, composeMessage } from '../notify/message.ts';
import { preferencesOf } from '../notify/reach.ts';
import { readSmtp, SMTP_PASSWORD } from '../notify/services.ts';
import { SendError } from '../outbox/sender.ts';
import type { Sender } from '../outbox/sender.ts';

const TIMEOUT_MS = 15_000;

/** A 5xx about the recipient or the message is for good. One about our login can be put right. */
function failureOf(error: unknown): SendError {
  const { responseCode = 0, command = '' } = error as { responseCode?: number; command?: string };
  const isFinal = responseCode >= 500 && (command === 'RCPT TO' || command === 'DATA');
  return new SendError(messageOf(error), { isFinal });
}

export const sendEmail: Sender = async ({ store, config, secrets }, batch, signal) => {
  const [{ id, target }] = batch;
  const message = await composeMessage(store.db, batch);
  const { email } = await preferencesOf(store.db, target);
  if (!message || !email) return 'moot';
  const smtp = readSmtp(config);
  if (!smtp) throw new SendError('No mail server is set up.');
  const { host, port, security, user, from } = smtp;
  const transport = createTransport({
    host,
    port,
    secure: security === 'tls',
    requireTLS: security === 'starttls',
    ignoreTLS: security === 'none',
    auth: user ? { user, pass: await secrets.get(SMTP_PASSWORD) } : undefined,
    connectionTimeout: TIMEOUT_MS,
    greetingTimeout: TIMEOUT_MS,
    socketTimeout: TIMEOUT_MS,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  const sent = transport.sendMail({
    from: { name: 'GooseFactory', address: from },
    to: { name: '', address: email },
    subject: message.title,
    text: asText(message),
    // The same on each try, so that a mailbox can drop a double.
    messageId: `<${id}@${from.split('@').at(-1)}>`,
    headers: { 'Auto-Submitted': 'auto-generated' },
  });
  try {
    await Promise.race([sent, once(signal, 'abort').then(() => signal.throwIfAborted())]);
    return 'sent';
  } catch (error) {
    throw failureOf(error);
  } finally {
    transport.close();
  }
};
