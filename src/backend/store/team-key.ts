import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { invalid } from '../base/errors.ts';
import { rememberSecret } from '../base/redaction.ts';
import { storedOnce } from './meta.ts';
import type { Store } from './store.ts';
import { SYSTEM } from './system.ts';

const VARIABLE = 'GOOSEFACTORY_SECRET_KEY';
/** Only a team's store has this row in `meta`. */
export const KEY_PROOF = 'keyProof';
const KEY_BYTES = 32;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** The one secret that a team's nodes share. Each use has a key of its own, derived from it. */
export class TeamKey {
  readonly #root: Buffer;

  constructor(base64 = '') {
    this.#root = Buffer.from(base64.trim(), 'base64');
    if (this.#root.length !== KEY_BYTES) {
      throw invalid(
        VARIABLE,
        `With DATABASE_URL, ${VARIABLE} must be 32 bytes in base64, the same on every node. Make one with: openssl rand -base64 32`,
      );
    }
    rememberSecret(base64.trim());
  }

  derive(purpose: string): Buffer {
    return Buffer.from(hkdfSync('sha256', this.#root, '', `goosefactory ${purpose}`, KEY_BYTES));
  }

  /** AES-256-GCM. It opens only under the same `name`, so rows cannot be swapped. */
  seal(name: string, text: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.derive('sealing'), nonce);
    cipher.setAAD(Buffer.from(name));
    const sealed = [cipher.update(text), cipher.final()];
    return Buffer.concat([nonce, cipher.getAuthTag(), ...sealed]).toString('base64');
  }

  unseal(name: string, sealed: string): string {
    const bytes = Buffer.from(sealed, 'base64');
    const cipher = createDecipheriv(
      'aes-256-gcm',
      this.derive('sealing'),
      bytes.subarray(0, NONCE_BYTES),
    );
    cipher
      .setAAD(Buffer.from(name))
      .setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
    return Buffer.concat([
      cipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES)),
      cipher.final(),
    ]).toString();
  }

  /** A node with another key would write what the others cannot read. */
  async verify(store: Store): Promise<void> {
    const proof = this.derive('proof').toString('base64');
    if ((await storedOnce(store, SYSTEM, KEY_PROOF, async () => proof)) === proof) return;
    throw invalid(VARIABLE, `${VARIABLE} is not the one that ${store.place} was set up with.`);
  }
}
