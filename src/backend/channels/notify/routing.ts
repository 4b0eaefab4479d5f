// Which channels carry a notice.
import { PersonalChannel } from '../../../contracts/delivery.ts';
import { shorten } from '../../base/text.ts';
import type { Db } from '../../store/schema.ts';
import type { Channels } from '../channels.ts';
import type { Lane, Outgoing } from '../outbox/lanes.ts';
import type { NoticePayload } from './message.ts';
import type { Notice } from './notices.ts';
import { reachOf } from './reach.ts';
import { TEAM_DISCORD } from './services.ts';
import { whenToSend } from './timing.ts';

const MAX_BODY = 1500;

export const TEAM_LANE: Lane = { channel: 'team_discord', target: 'team' };

function contentOf({ title, body, actionUrl, taskId }: Notice): Omit<Outgoing, keyof Lane> {
  const payload: NoticePayload = {
    title,
    body: body && shorten(body, MAX_BODY),
    place: actionUrl,
    taskId: taskId ?? null,
  };
  return { subject: title, payload };
}

export function toTeam({ secrets }: Channels, notice: Notice): Outgoing | undefined {
  if (notice.isPrivate || notice.isStale || !secrets.sourceOf(TEAM_DISCORD)) return undefined;
  return { ...TEAM_LANE, ...contentOf(notice) };
}

export async function toPerson(
  channels: Channels,
  db: Db,
  userId: string,
  notice: Notice,
): Promise<Outgoing[]> {
  if (notice.isStale) return [];
  const { preferences, targets } = await reachOf(channels, db, userId);
  const now = new Date();
  return PersonalChannel.options.flatMap((channel) =>
    (targets[channel] ?? []).flatMap((target) => {
      const outgoing = { channel, target, userId, ...contentOf(notice) };
      // They are on Signal this minute, waiting for the answer.
      if (channel === 'signal' && target === notice.askedBy) return [outgoing];
      // Even a person's own Discord webhook posts where others may read.
      if (channel === 'discord' && notice.isPrivate) return [];
      if (preferences.muted.includes(notice.type)) return [];
      const when = whenToSend(preferences, preferences.levels[channel], notice.escalation, now);
      if (when === 'never') return [];
      return [when === 'now' ? outgoing : { ...outgoing, heldUntil: when.toISOString() }];
    }),
  );
}
