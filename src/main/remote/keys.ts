import { safeStorage } from 'electron';
import * as z from 'zod';

/** Encrypted where the system has a keychain. */
export const KeptKey = z.union([z.object({ sealed: z.string() }), z.object({ plain: z.string() })]);
export type KeptKey = z.infer<typeof KeptKey>;

export function keep(key: string): KeptKey {
  if (!safeStorage.isEncryptionAvailable()) return { plain: key };
  return { sealed: safeStorage.encryptString(key).toString('base64') };
}

export function reveal(kept: KeptKey): string {
  if ('plain' in kept) return kept.plain;
  try {
    return safeStorage.decryptString(Buffer.from(kept.sealed, 'base64'));
  } catch (cause) {
    throw new Error('The keychain did not give the API key. Unlock it, or connect again.', {
      cause,
    });
  }
}
