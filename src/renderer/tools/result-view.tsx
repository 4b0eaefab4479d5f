import type { ReactNode } from 'react';
import { isEmbeddedPage } from '../../contracts/app-sources.ts';
import type { LivePayloads } from '../../contracts/events.ts';
import type { ContentBlock, ToolResult } from '../../contracts/tool.ts';
import { safeLink } from '../lib/links.ts';
import { fileFromBase64, saveFile } from '../lib/save-file.ts';
import { Button } from '../ui/button.tsx';
import { Clamp } from '../ui/clamp.tsx';
import { cx } from '../ui/cx.ts';
import { toastFailure } from '../ui/toast.tsx';

const OUTPUT = 'font-mono text-xs wrap-anywhere whitespace-pre-wrap';
const LIVE_LINES = 12;
const LIVE_CHARS = 4000;
/** The colour and cursor codes of a terminal. */
const TERMINAL_CODE = new RegExp(`${String.fromCodePoint(27)}\\[[\\d;?]*[A-Za-z]`, 'g');

function Output({ text }: { text: string }): ReactNode {
  return (
    <div className={OUTPUT}>
      <Clamp text={text.replaceAll(TERMINAL_CODE, '')} lines={16}>
        {(shown) => shown}
      </Clamp>
    </div>
  );
}

async function saveBlob(uri: string, base64: string): Promise<void> {
  const file = fileFromBase64(uri, base64);
  saveFile(file.name, file);
}

function Block({ block }: { block: ContentBlock }): ReactNode {
  switch (block.type) {
    case 'text':
      return <Output text={block.text} />;
    case 'image':
      return (
        <img
          src={`data:${block.mimeType};base64,${block.data}`}
          alt="What the tool returned"
          className="max-h-96 self-start rounded-md border"
        />
      );
    case 'audio':
      return <audio controls src={`data:${block.mimeType};base64,${block.data}`} />;
    case 'resource_link': {
      const href = safeLink(block.uri);
      if (!href) return <Output text={`${block.name}: ${block.uri}`} />;
      return (
        <a
          href={href}
          title={href}
          target="_blank"
          rel="noreferrer noopener"
          className="w-fit text-accent-ink underline"
        >
          {block.name}
        </a>
      );
    }
    case 'resource': {
      const { uri, text, blob } = block.resource;
      if (isEmbeddedPage(block)) return <p className={cx(OUTPUT, 'text-muted')}>{uri}</p>;
      return (
        <div className="flex flex-col items-start gap-1">
          <p className={cx(OUTPUT, 'text-muted')}>{uri}</p>
          {text !== undefined && <Output text={text} />}
          {blob !== undefined && (
            <Button size="sm" onClick={() => toastFailure(saveBlob(uri, blob))}>
              Save
            </Button>
          )}
        </div>
      );
    }
  }
}

export function ResultView({ result }: { result: ToolResult }): ReactNode {
  const { content, structuredContent } = result;
  if (content.length > 0) return content.map((block, at) => <Block key={at} block={block} />);
  if (structuredContent === undefined) return <p className="text-xs text-muted">No output.</p>;
  return <Output text={JSON.stringify(structuredContent, null, 2)} />;
}

/** The end of what a running call has printed, and how far it has come. */
export function LiveOutput(props: LivePayloads['chat.call_progress']): ReactNode {
  const { output = '', progress, total, message } = props;
  const lines = output.slice(-LIVE_CHARS).replaceAll(TERMINAL_CODE, '').trimEnd().split(/\r?\n/);
  // A carriage return draws over its line, as progress bars do.
  const tail = lines.slice(-LIVE_LINES).map((line) => line.slice(line.lastIndexOf('\r') + 1));
  return (
    <div aria-live="off" className="flex flex-col gap-2 border-t p-3 empty:hidden">
      {progress !== undefined && Boolean(total) && (
        <progress
          aria-label="Progress"
          value={progress}
          max={total}
          className="h-1 w-full overflow-hidden rounded-full [&::-webkit-progress-bar]:bg-active [&::-webkit-progress-value]:bg-accent"
        />
      )}
      {message && <p className="text-xs wrap-anywhere text-muted">{message}</p>}
      {output && <div className={cx(OUTPUT, 'text-muted')}>{tail.join('\n')}</div>}
    </div>
  );
}
