import type { PageKind } from '../mcp/resources.ts';

/** One self-contained HTML page. */
export function appPage(kind: PageKind): string {
  throw new Error(`There is no ${kind} page.`);
}
