import { messageOf } from '../../client/errors.ts';
import { uploadFile } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { MAX_FILE_BYTES } from '../../contracts/chat.ts';
import { formatBytes } from '../lib/format.ts';
import type { DraftKeeper } from './drafts.ts';

const MAX_FILES = 20;

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(',')[1] ?? '');
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. Is it a folder?`));
    reader.readAsDataURL(file);
  });
}

async function upload(keeper: DraftKeeper, file: File): Promise<void> {
  const { name, type: mediaType, size } = file;
  if (size > MAX_FILE_BYTES) {
    throw new Error(`${name} is larger than ${formatBytes(MAX_FILE_BYTES)}.`);
  }
  if (keeper.draft.get().files.length >= MAX_FILES) {
    throw new Error(`${name} was left out: a message takes ${MAX_FILES} files.`);
  }
  const body = { name, mediaType, base64: await base64Of(file) };
  const stored = await dataOf(uploadFile({ body }));
  keeper.change({ files: [...keeper.draft.get().files, stored] });
}

/** One file that is refused does not keep the others out. */
export async function attachFiles(keeper: DraftKeeper, files: File[]): Promise<void> {
  const causes: string[] = [];
  keeper.error.set(null);
  keeper.uploads.update((names) => [...names, ...files.map(({ name }) => name)]);
  for (const file of files) {
    await upload(keeper, file).catch((error: unknown) => causes.push(messageOf(error)));
    keeper.uploads.update((names) => names.toSpliced(names.indexOf(file.name), 1));
  }
  if (causes.length > 0) keeper.error.set(causes.join('\n'));
}
