/** API keys and tokens, by names such as `OPENAI_API_KEY`. What is read is hidden from logs. */
export interface Secrets {
  /** From the environment first, then from the keychain or the file. */
  get(name: string): Promise<string | undefined>;
  set(name: string, value: string): Promise<void>;
  delete(name: string): Promise<void>;
  /** Where `set` puts them. */
  location(): Promise<{ kind: 'keychain' } | { kind: 'file'; path: string }>;
}
