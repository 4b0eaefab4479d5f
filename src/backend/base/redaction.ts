/** Shorter values would match ordinary words. */
const MIN_SECRET_LENGTH = 8;

const secrets = new Set<string>();

/** Makes `redact` hide this value for the rest of the process's life. */
export function rememberSecret(value: string): void {
  if (value.length >= MIN_SECRET_LENGTH) secrets.add(value);
}

export function redact(text: string): string {
  let clean = text;
  for (const secret of secrets) clean = clean.replaceAll(secret, '[redacted]');
  return clean;
}
