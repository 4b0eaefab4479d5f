import { type ReactNode, useMemo } from 'react';
import { onDemand } from './on-demand.ts';

const useKatex = onDemand(async () => {
  const [katex] = await Promise.all([import('katex'), import('katex/dist/katex.min.css')]);
  return katex.default;
});

export function Formula({ tex, isDisplay }: { tex: string; isDisplay: boolean }): ReactNode {
  const katex = useKatex(true);
  const html = useMemo(() => {
    try {
      return katex?.renderToString(tex, { displayMode: isDisplay, strict: false, maxSize: 20 });
    } catch {
      // TeX that does not parse is shown as it was written.
      return undefined;
    }
  }, [katex, tex, isDisplay]);
  const className = isDisplay ? 'block overflow-x-auto overflow-y-hidden' : undefined;
  if (!html) return <code className={className}>{tex}</code>;
  return <span className={className} dangerouslySetInnerHTML={{ __html: html }} />;
}
