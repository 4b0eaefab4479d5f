import { shorten } from '../../base/text.ts';
import { composeMessage } from '../notify/message.ts';
import type { Line, Message } from '../notify/message.ts';
import { discordSecretOf } from '../notify/reach.ts';
import { TEAM_DISCORD } from '../notify/services.ts';
import { refusal, SendError, smallJson } from '../outbox/sender.ts';
import type { Sender } from '../outbox/sender.ts';
import { postToUser } from '../user-address.ts';

const LIMITS = { title: 256, description: 4096 };

/** So that nobody's words become a mention, a heading or a link in disguise. */
function escaped(text: string): string {
  return text.replaceAll(/[\\*_~`|<>[\]#]|^\s*-/gm, '\\$&').replaceAll('@', '@\u200B');
}

function webLink({ link }: Line): string | undefined {
  return link?.startsWith('http') ? link : undefined;
}

function embedOf(message: Message): object {
  const lines = message.items.map((item) =>
    webLink(item) ? `- ${escaped(item.title)} ([open](${item.link}))` : `- ${escaped(item.title)}`,
  );
  // Discord refuses any other kind of link as an embed's own.
  const deepLink = !webLink(message) && message.link;
  const text = [escaped(message.body ?? ''), ...lines, deepLink].filter(Boolean).join('\n');
  return {
    title: shorten(escaped(message.title), LIMITS.title),
    description: shorten(text, LIMITS.description) || undefined,
    url: webLink(message),
  };
}

export const sendDiscord: Sender = async ({ store, config, secrets }, batch, signal) => {
  const message = await composeMessage(store.db, batch);
  if (!message) return 'moot';
  const [{ channel, target }] = batch;
  const address = await (channel === 'team_discord'
    ? secrets.get(TEAM_DISCORD)
    : secrets.stored(discordSecretOf(target)));
  const url = URL.parse(address ?? '');
  if (!url) throw new SendError('No Discord webhook is set up.', { isFinal: true });
  // Without it, a message that Discord drops is no error.
  url.searchParams.set('wait', 'true');
  const response = await postToUser(config, url, {
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ embeds: [embedOf(message)], allowed_mentions: { parse: [] } }),
    signal,
  });
  const { message: detail, retry_after: seconds } = await smallJson(response);
  if (response.ok) return 'sent';
  throw refusal(
    'Discord',
    response,
    detail,
    typeof seconds === 'number' ? seconds * 1000 : undefined,
  );
};
