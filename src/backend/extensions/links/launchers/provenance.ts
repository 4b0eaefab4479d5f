/** A package as OSV names it. Only an exact version is given. */
export interface Package {
  ecosystem: 'npm' | 'PyPI' | 'Maven';
  name: string;
  version?: string;
}

/** Where what a link installs comes from. */
export interface Provenance {
  source: string;
  /** An undefined one is fetched from a place that OSV does not know. */
  packages: (Package | undefined)[];
  warnings: string[];
}

export function otherIndexWarning(address: string): string {
  return `Packages come from ${address}, where a known name can be other code.`;
}
