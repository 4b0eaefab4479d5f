import type { PageKind } from '../mcp/resources.ts';
import { SCRIPT, STYLE } from './packed.ts';

/** One self-contained HTML page. It holds nothing of the API: a result brings all that it shows. */
export function appPage(kind: PageKind): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Result</title>
<style>${STYLE}</style>
</head>
<body data-page="${kind}">
<script>${SCRIPT}</script>
</body>
</html>
`;
}
