import { fileURLToPath } from 'node:url';
import type { ContentBlock } from '@agentclientprotocol/sdk';
import { NewMessage } from '../../../contracts/chat.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { asAttachment, insertFile } from '../../agent/chats/files.ts';
import type { FileContent } from '../../agent/chats/files.ts';
import { invalid, parseInput } from '../../base/errors.ts';
import { newId } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';

/** Tools take paths, so a local file is named by its path. */
function placeOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

function read(block: ContentBlock): string | FileContent {
  switch (block.type) {
    case 'text':
      return block.text;
    case 'resource_link':
      return placeOf(block.uri);
    case 'image':
      return asAttachment('image', Buffer.from(block.data, 'base64'));
    case 'resource': {
      const { resource } = block;
      const bytes =
        'text' in resource ? Buffer.from(resource.text) : Buffer.from(resource.blob, 'base64');
      return asAttachment(placeOf(resource.uri), bytes);
    }
    default:
      throw invalid('prompt', `A prompt cannot hold ${block.type}.`);
  }
}

/** Stores the prompt's images and embedded files, and gives the message to send. */
export async function messageFrom(
  store: Store,
  actor: Actor,
  blocks: ContentBlock[],
): Promise<NewMessage & { id: string }> {
  const parts = blocks.map(read);
  const files = parts.filter((part) => typeof part !== 'string');
  const text = parts.filter((part) => typeof part === 'string').join('\n');
  const fileIds: string[] = [];
  for (const file of files) {
    fileIds.push((await store.write(actor, (tx) => insertFile(tx, actor.id, file))).id);
  }
  return { ...parseInput(NewMessage, { text, fileIds }), id: newId() };
}
