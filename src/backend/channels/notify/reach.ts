// A person's preferences, and the addresses that each channel has for them.
import type { Preferences } from '../../../contracts/channel.ts';
import type { PersonalChannel } from '../../../contracts/delivery.ts';
import type { Db } from '../../store/schema.ts';
import type { Channels } from '../channels.ts';
import { isSet } from '../settings.ts';
import { SIGNAL } from '../signal/setup.ts';
import { SMTP, TWILIO } from './services.ts';

const DEFAULTS: Omit<Preferences, 'email'> = {
  levels: { push: 'all', email: 'all', sms: 'overdue', discord: 'all', signal: 'all' },
  muted: [],
  phone: null,
  timeZone: 'UTC',
  quietHours: null,
  digestAt: '09:00',
  linkOrigin: null,
};

export interface Reach {
  preferences: Preferences;
  /** The targets of each channel's lanes. Null where its service is not set up. */
  targets: Record<PersonalChannel, string[] | null>;
}

export function discordSecretOf(userId: string): string {
  return `discord.${userId}.webhook`;
}

/** Only what the person has changed. */
export async function savedPreferences(
  db: Db,
  userId: string,
): Promise<Partial<Preferences> | undefined> {
  const own = db.selectFrom('noticePreferences').selectAll().where('userId', '=', userId);
  const row = await own.executeTakeFirst();
  return row && (JSON.parse(row.preferences) as Partial<Preferences>);
}

export async function preferencesOf(db: Db, userId: string): Promise<Preferences> {
  const saved = await savedPreferences(db, userId);
  const user = db.selectFrom('users').select('email').where('id', '=', userId);
  const email = saved?.email ?? (await user.executeTakeFirst())?.email ?? null;
  return { ...DEFAULTS, ...saved, email, levels: { ...DEFAULTS.levels, ...saved?.levels } };
}

export async function reachOf(
  { config, secrets }: Channels,
  db: Db,
  userId: string,
): Promise<Reach> {
  const preferences = await preferencesOf(db, userId);
  const ownIf = (address: unknown): string[] => (address ? [userId] : []);
  const ids = async (rows: Promise<{ id: string }[]>) => (await rows).map(({ id }) => id);
  const devices = db.selectFrom('pushDevices').select('id').where('userId', '=', userId);
  const phones = db.selectFrom('signalContacts').select('id').where('linkedUserId', '=', userId);
  const targets = {
    push: await ids(devices.execute()),
    email: isSet(config, SMTP.host) ? ownIf(preferences.email) : null,
    sms: isSet(config, TWILIO.accountSid) ? ownIf(preferences.phone) : null,
    discord: ownIf(secrets.sourceOf(discordSecretOf(userId))),
    signal: isSet(config, SIGNAL.url) ? await ids(phones.execute()) : null,
  };
  return { preferences, targets };
}
