// The mail server, Twilio and the team's Discord channel.
import { Smtp, Twilio } from '../../../contracts/channel.ts';
import type { ChannelServices, ChannelServicesChange } from '../../../contracts/channel.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { invalid, messageOf } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import { requireManaging } from '../../identity/access.ts';
import type { Channels } from '../channels.ts';
import { asPhone, parseSettings, saveSettings } from '../settings.ts';
import type { Variables } from '../settings.ts';
import { receiverUrl } from '../user-address.ts';

export const SMTP: Variables<Smtp> = {
  host: 'GOOSEFACTORY_SMTP_HOST',
  port: 'GOOSEFACTORY_SMTP_PORT',
  security: 'GOOSEFACTORY_SMTP_SECURITY',
  user: 'GOOSEFACTORY_SMTP_USER',
  from: 'GOOSEFACTORY_SMTP_FROM',
};
export const TWILIO: Variables<Twilio> = {
  accountSid: 'GOOSEFACTORY_TWILIO_SID',
  from: 'GOOSEFACTORY_TWILIO_FROM',
};
export const SMTP_PASSWORD = 'GOOSEFACTORY_SMTP_PASSWORD';
export const TWILIO_TOKEN = 'GOOSEFACTORY_TWILIO_TOKEN';
export const TEAM_DISCORD = 'GOOSEFACTORY_DISCORD_WEBHOOK';

const PORTS = { submission: 587, tls: 465 };

export function readSmtp(config: Config): Smtp | null {
  const host = config.get(SMTP.host);
  if (!host) return null;
  const port = config.getNumber(SMTP.port) ?? PORTS.submission;
  return parseSettings(Smtp, SMTP, {
    host,
    port,
    security: config.get(SMTP.security) ?? (port === PORTS.tls ? 'tls' : 'starttls'),
    user: config.get(SMTP.user) ?? null,
    from: config.get(SMTP.from),
  });
}

export function readTwilio(config: Config): Twilio | null {
  const accountSid = config.get(TWILIO.accountSid);
  if (!accountSid) return null;
  return parseSettings(Twilio, TWILIO, { accountSid, from: asPhone(config.get(TWILIO.from)) });
}

export function getServices({ config, secrets }: Channels, actor: Actor): ChannelServices {
  requireManaging(actor);
  const problems: string[] = [];
  function shown<Value>(read: (config: Config) => Value): Value | null {
    try {
      return read(config);
    } catch (error) {
      problems.push(messageOf(error));
      return null;
    }
  }
  const hasTeamDiscord = secrets.sourceOf(TEAM_DISCORD) !== undefined;
  return { smtp: shown(readSmtp), twilio: shown(readTwilio), hasTeamDiscord, problems };
}

export async function changeServices(
  channels: Channels,
  actor: Actor,
  change: ChannelServicesChange,
): Promise<ChannelServices> {
  const { config, secrets, store } = channels;
  const { smtp, twilio, teamDiscordUrl } = change;
  const old = getServices(channels, actor);
  // A saved secret must not follow a changed setting to another server.
  const needs = (name: string, isSamePlace: boolean): boolean => {
    const source = secrets.sourceOf(name);
    return source !== 'environment' && !(source && isSamePlace);
  };
  const isSameServer = smtp?.host === old.smtp?.host && smtp?.user === old.smtp?.user;
  if (smtp?.user && !smtp.password && needs(SMTP_PASSWORD, isSameServer))
    throw invalid('smtp.password', `Give the password of ${smtp.user} at ${smtp.host}.`);
  const isSameAccount = twilio?.accountSid === old.twilio?.accountSid;
  if (twilio && !twilio.authToken && needs(TWILIO_TOKEN, isSameAccount))
    throw invalid('twilio.authToken', "Give the account's auth token.");
  const discordUrl = teamDiscordUrl && receiverUrl(config, 'teamDiscordUrl', teamDiscordUrl);

  const keep = async (name: string, value: string | null | undefined): Promise<void> => {
    if (value !== undefined) await (value ? secrets.set(name, value) : secrets.delete(name));
  };
  if (smtp !== undefined) {
    saveSettings<Smtp>(config, SMTP, smtp);
    await keep(SMTP_PASSWORD, smtp?.user ? smtp.password : null);
  }
  if (twilio !== undefined) {
    saveSettings<Twilio>(config, TWILIO, twilio);
    await keep(TWILIO_TOKEN, twilio && twilio.authToken);
  }
  await keep(TEAM_DISCORD, discordUrl);
  const data = { changed: Object.keys(change) };
  await store.write(actor, (tx) =>
    tx.emit({ type: 'channels.updated', entityType: 'channels', entityId: 'services', data }),
  );
  return getServices(channels, actor);
}
