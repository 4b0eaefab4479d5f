import type { RemoteSpec } from '../config/spec.ts';
import { signInSecretName } from '../config/variables.ts';
import type { Challenge, Services } from '../session.ts';

/** The sign-ins that wait for a browser: at most one for each extension. */
export class SignIns {
  readonly #services: Services;
  readonly #onChange: (key: string) => void;
  readonly #waiting = new Map<string, AbortController>();

  constructor(services: Services, onChange: (key: string) => void) {
    this.#services = services;
    this.#onChange = onChange;
  }

  /** Gives the address to open. */
  async begin(spec: RemoteSpec, challenge: Challenge): Promise<string> {
    this.cancel(spec.key);
    const waiting = new AbortController();
    this.#waiting.set(spec.key, waiting);
    const { beginSignIn } = await import('./sign-in.ts');
    const onSignedIn = (): void => this.#onChange(spec.key);
    return beginSignIn({ spec, challenge, signal: waiting.signal, onSignedIn }, this.#services);
  }

  async forget({ key }: RemoteSpec): Promise<void> {
    this.cancel(key);
    await this.#services.secrets.delete(signInSecretName(key));
    this.#onChange(key);
  }

  cancel(key: string): void {
    this.#waiting.get(key)?.abort();
    this.#waiting.delete(key);
  }

  close(): void {
    for (const key of this.#waiting.keys()) this.cancel(key);
  }
}
