import { readFile } from 'node:fs/promises';
import { extractText, getDocumentProxy } from 'unpdf';

export async function readPdf(path: string): Promise<string[]> {
  const bytes = new Uint8Array(await readFile(path));
  const document = await getDocumentProxy(bytes).catch((cause: Error) => {
    if (cause.name === 'PasswordException') throw new Error('It is locked with a password.');
    throw new Error(`It is no PDF, or is damaged: ${cause.message}`, { cause });
  });
  return (await extractText(document, { mergePages: false })).text;
}
