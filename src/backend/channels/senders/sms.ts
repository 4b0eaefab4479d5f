import { createFetch } from '../../base/network/fetch.ts';
import { composeMessage } from '../notify/message.ts';
import { preferencesOf } from '../notify/reach.ts';
import { readTwilio, TWILIO_TOKEN } from '../notify/services.ts';
import { refusal, SendError, smallJson } from '../outbox/sender.ts';
import type { Sender } from '../outbox/sender.ts';

const TWILIO_URL = { variable: 'GOOSEFACTORY_TWILIO_URL', usual: 'https://api.twilio.com' };

/** A text is not private, so it holds only the title and the link. */
export const sendSms: Sender = async ({ store, config, secrets }, batch, signal) => {
  const message = await composeMessage(store.db, batch);
  const { phone } = await preferencesOf(store.db, batch[0].target);
  if (!message || !phone) return 'moot';
  const twilio = readTwilio(config);
  const token = await secrets.get(TWILIO_TOKEN);
  if (!twilio || !token) throw new SendError('Twilio is not set up.');
  const { accountSid, from } = twilio;
  const origin = (config.get(TWILIO_URL.variable) ?? TWILIO_URL.usual).replace(/\/+$/, '');
  const Body = [message.title, message.link].filter(Boolean).join('\n');
  const url = `${origin}/2010-04-01/Accounts/${accountSid}/Messages.json`;
  const response = await createFetch(config.env)(url, {
    method: 'POST',
    headers: {
      authorization: `Basic ${Buffer.from(`${accountSid}:${token}`).toString('base64')}`,
      'content-type': 'application/x-www-form-urlencoded',
    },
    body: new URLSearchParams({ To: phone, From: from, Body }),
    signal,
  });
  const { message: detail } = await smallJson(response);
  if (response.ok) return 'sent';
  throw refusal('Twilio', response, detail);
};
