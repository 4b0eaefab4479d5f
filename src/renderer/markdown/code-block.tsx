import { type ReactNode, useMemo } from 'react';
import { CopyButton } from '../ui/copy-button.tsx';
import { onDemand } from './on-demand.ts';

const MAX_HIGHLIGHTED_CHARS = 50_000;

const useHighlighter = onDemand(async () => (await import('highlight.js/lib/common')).default);

interface CodeBlockProps {
  code: string;
  /** What follows the opening fence. */
  info: string | undefined;
  isGrowing?: boolean;
}

export function CodeBlock({ code, info, isGrowing }: CodeBlockProps): ReactNode {
  const language = info?.split(/\s/)[0] ?? '';
  const isWanted = language !== '' && !isGrowing && code.length <= MAX_HIGHLIGHTED_CHARS;
  const highlighter = useHighlighter(isWanted);
  const html = useMemo(
    () =>
      isWanted && highlighter?.getLanguage(language)
        ? highlighter.highlight(code, { language }).value
        : null,
    [isWanted, highlighter, code, language],
  );
  return (
    <div className="rounded-lg border bg-sunken">
      <div className="flex items-center justify-between pt-0.5 pr-0.5 pl-3 text-xs text-muted">
        <span className="truncate">{language || 'text'}</span>
        <CopyButton label="Copy code" text={code} />
      </div>
      <pre tabIndex={0} className="overflow-x-auto px-3 pb-3 text-xs leading-5">
        {html === null ? <code>{code}</code> : <code dangerouslySetInnerHTML={{ __html: html }} />}
      </pre>
    </div>
  );
}
