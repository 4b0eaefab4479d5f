// Reads one job from stdin, and writes its answer to stdout.
import { json } from 'node:stream/consumers';
import type { Answer, Readers } from './jobs.ts';

const READERS: Readers = {
  outline: async (job) => (await import('./code.ts')).outlineFiles(job),
  pdf: async ({ path }) => (await import('./pdf.ts')).readPdf(path),
  docx: async ({ path }) => (await import('./office.ts')).readDocx(path),
  xlsx: async ({ path }) => (await import('./office.ts')).readXlsx(path),
  html: async ({ html, url }) => (await import('./html.ts')).textOfHtml(html, url),
};

// The libraries print their warnings.
console.log = console.info = console.error;

async function answerOne(): Promise<void> {
  const { kind, job } = (await json(process.stdin)) as { kind: keyof Readers; job: never };
  const answer: Answer<unknown> = await READERS[kind](job).then(
    (value) => ({ value }),
    (error: Error) => ({ error: error.message }),
  );
  process.stdout.write(JSON.stringify(answer), () => process.exit());
}

void answerOne();
