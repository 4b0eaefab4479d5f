import { readFile } from 'node:fs/promises';
import { unzipSync } from 'fflate';
import type { Sheet } from './jobs.ts';

const MAX_UNPACKED_MB = 200;
/** How the formats before 2007 begin, and the newer ones once they have a password. */
const COMPOUND_FILE = 0xd0cf11e0;

async function readPackage(path: string, format: string, folder: string): Promise<Buffer> {
  const bytes = await readFile(path);
  if (bytes.length >= 4 && bytes.readUInt32BE() === COMPOUND_FILE) {
    throw new Error(`It has a password, or an older format. Save it as a plain ${format} file.`);
  }
  const parts: { name: string; originalSize: number }[] = [];
  try {
    // The filter sees each part's size, and has none unpacked.
    unzipSync(bytes, { filter: (part) => parts.push(part) < 0 });
  } catch (cause) {
    throw new Error(`It is no ${format} file, or is damaged.`, { cause });
  }
  if (!parts.some(({ name }) => name.startsWith(folder)))
    throw new Error(`It is no ${format} file.`);
  const text = parts.filter(({ name }) => /\.(xml|rels)$/i.test(name));
  if (text.reduce((sum, part) => sum + part.originalSize, 0) > MAX_UNPACKED_MB * 2 ** 20) {
    throw new Error(`It unpacks to more than ${MAX_UNPACKED_MB} MB.`);
  }
  return bytes;
}

export async function readDocx(path: string): Promise<string> {
  const buffer = await readPackage(path, 'DOCX', 'word');
  const [{ default: mammoth }, { textOfHtml }] = await Promise.all([
    import('mammoth'),
    import('./html.ts'),
  ]);
  const convertImage = mammoth.images.imgElement(async () => ({ src: '' }));
  return textOfHtml((await mammoth.convertToHtml({ buffer }, { convertImage })).value);
}

function cellText(value: unknown): string {
  if (value instanceof Date) {
    // A time is stored as a fraction of a day, and is a little off.
    const time = new Date(Math.round(value.getTime() / 1000) * 1000).toJSON() ?? '';
    return time.replace(/(T00:00:00)?\.000Z$/, '').replace(/^1899-12-3[01]T/, '');
  }
  // As a spreadsheet shows it, without the noise of binary fractions.
  const isFraction = typeof value === 'number' && !Number.isInteger(value);
  return String(isFraction ? Number(value.toPrecision(15)) : (value ?? ''));
}

export async function readXlsx(path: string): Promise<Sheet[]> {
  const buffer = await readPackage(path, 'XLSX', 'xl');
  const sheets = await (await import('read-excel-file/node')).default(buffer);
  return sheets.map(({ sheet, data }) => ({
    name: sheet,
    rows: data.map((row) => row.map(cellText)),
  }));
}
