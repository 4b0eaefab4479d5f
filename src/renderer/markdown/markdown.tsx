import type { MarkedToken, Token, Tokens } from 'marked';
import { createElement, memo, type ReactNode, useMemo, useState } from 'react';
import { safeLink } from '../lib/links.ts';
import { CodeBlock } from './code-block.tsx';
import { Formula } from './formula.tsx';
import { createStreamParser, type MathToken, parseMarkdown } from './parse.ts';
import { RemoteImage } from './remote-image.tsx';

function decodeEntities(text: string): string {
  return text.replace(
    /&#?\w{1,32};/g,
    (entity) => new DOMParser().parseFromString(`<i>${entity}`, 'text/html').body.textContent,
  );
}

function renderAll(tokens: Token[]): ReactNode {
  return tokens.map((token, index) => <Node key={index} token={token} />);
}

function Table({ table }: { table: Tokens.Table }): ReactNode {
  const cells = (row: Tokens.TableCell[]): ReactNode =>
    row.map((cell, key) =>
      createElement(
        cell.header ? 'th' : 'td',
        { key, style: { textAlign: cell.align ?? 'left' } },
        renderAll(cell.tokens),
      ),
    );
  return (
    <div tabIndex={0} className="overflow-x-auto rounded-lg border">
      <table>
        <thead>
          <tr>{cells(table.header)}</tr>
        </thead>
        <tbody>
          {table.rows.map((row, index) => (
            <tr key={index}>{cells(row)}</tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Link({ link }: { link: Tokens.Link }): ReactNode {
  const href = safeLink(decodeEntities(link.href));
  if (!href) return renderAll(link.tokens);
  return (
    <a href={href} title={href} target="_blank" rel="noreferrer noopener">
      {renderAll(link.tokens)}
    </a>
  );
}

/** Tokens become elements and never HTML, so what a model writes stays text. */
const Node = memo(function Node(props: { token: Token; isGrowing?: boolean }): ReactNode {
  const token = props.token as MarkedToken | MathToken;
  switch (token.type) {
    case 'paragraph':
      return <p>{renderAll(token.tokens)}</p>;
    case 'heading':
      return createElement(`h${Math.min(token.depth + 1, 6)}`, null, renderAll(token.tokens));
    case 'blockquote':
    case 'strong':
    case 'em':
    case 'del':
      return createElement(token.type, null, renderAll(token.tokens));
    case 'list':
      return token.ordered ? (
        <ol start={Number(token.start)}>{renderAll(token.items)}</ol>
      ) : (
        <ul>{renderAll(token.items)}</ul>
      );
    case 'list_item':
      return <li>{renderAll(token.tokens)}</li>;
    case 'checkbox':
      return <input type="checkbox" aria-label="Done" checked={token.checked} disabled />;
    case 'table':
      return <Table table={token} />;
    case 'code':
      return <CodeBlock code={token.text} info={token.lang} isGrowing={props.isGrowing} />;
    case 'codespan':
      return <code>{token.text}</code>;
    case 'math':
    case 'mathBlock':
      return <Formula tex={token.tex} isDisplay={token.isDisplay} />;
    case 'link':
      return <Link link={token} />;
    case 'image':
      return <RemoteImage key={token.href} source={token.href} alt={token.text} />;
    case 'text':
      return token.tokens ? renderAll(token.tokens) : decodeEntities(token.text);
    case 'escape':
      return token.text;
    case 'html':
      if (/^<br ?\/?>$/i.test(token.raw)) return <br />;
      return token.block ? <p className="whitespace-pre-wrap">{token.raw.trim()}</p> : token.raw;
    case 'br':
    case 'hr':
      return createElement(token.type);
    case 'space':
    case 'def':
      return null;
  }
});

export const Markdown = memo(function Markdown({ text }: { text: string }): ReactNode {
  const blocks = useMemo(() => parseMarkdown(text), [text]);
  return <div className="markdown">{renderAll(blocks)}</div>;
});

export function StreamedMarkdown({ text }: { text: string }): ReactNode {
  const [parse] = useState(createStreamParser);
  const blocks = parse(text);
  return (
    <div className="markdown">
      {blocks.map((token, index) => (
        <Node key={index} token={token} isGrowing={index === blocks.length - 1} />
      ))}
    </div>
  );
}
