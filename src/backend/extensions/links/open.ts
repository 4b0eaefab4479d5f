import type { Actor } from '../../../contracts/identity.ts';
import type { LinkRoute, LinkTarget } from '../../../contracts/link.ts';
import { AppError } from '../../base/errors.ts';
import { getTask } from '../../decisions/listing.ts';
import { requireChatting } from '../../identity/access.ts';
import { askToInstall } from '../installs/asking.ts';
import type { Installer } from '../installs/installer.ts';
import { parseLink } from './parse.ts';

const KEPT_ELSEWHERE =
  'GooseFactory cannot open a chat that Goose shared through a server. Ask for it as an exported file.';

/** Says what to show for a link. The most that it does is to put a question in the queue. */
export async function openLink(
  installer: Installer,
  actor: Actor,
  { url, via = 'opened' }: { url: string; via?: LinkRoute },
): Promise<LinkTarget> {
  requireChatting(actor);
  const link = parseLink(url);
  switch (link.kind) {
    case 'extension':
      return { kind: 'task', taskId: (await askToInstall(installer, actor, link, via)).id };
    case 'task':
      return { kind: 'task', taskId: (await getTask(installer.store, actor, link.id)).id };
    case 'session':
      if (link.action === 'new') return { kind: 'new_chat', prompt: link.prompt };
      if (link.action === 'resume') return { kind: 'chat', chatId: link.id };
      if (link.data) return { kind: 'shared_chat', link: url };
      throw new AppError('BAD_REQUEST', KEPT_ELSEWHERE);
    case 'recipe':
      return { kind: 'recipe', link: url };
    case 'pipeline':
      return { kind: 'pipeline', pipelineId: link.id };
  }
}
