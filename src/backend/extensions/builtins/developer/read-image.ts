import { fileURLToPath } from 'node:url';
import * as z from 'zod';
import { defineTool } from '../built-in.ts';
import { locate } from '../../project/paths.ts';
import { readBytes } from './text-file.ts';

const MAX_IMAGE_MB = 20;

/** The formats that every provider takes, by how their files begin. */
const SIGNATURES: [string, RegExp][] = [
  ['image/png', /^\x89PNG/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF.{4}WEBP/s],
];

const Crop = z.object({
  x: z.int().min(0),
  y: z.int().min(0),
  width: z.int().min(1),
  height: z.int().min(1),
});
export type Crop = z.infer<typeof Crop>;

export const readImage = defineTool(
  z.object({
    source: z.string().min(1).describe('The path of a PNG, JPEG, GIF or WebP file.'),
    crop: Crop.optional().describe('Only this part of a PNG or JPEG, in pixels.'),
  }),
  {
    name: 'read_image',
    title: 'Look at an image',
    description: 'Shows you an image file.',
    annotations: { readOnlyHint: true, openWorldHint: false },
    async run({ source, crop }, run) {
      // This tool runs unasked, and a request to an address that the model chose can carry data out.
      if (/^https?:/i.test(source)) throw new Error('Download the image with the shell first.');
      const target = await locate(source.startsWith('file:') ? fileURLToPath(source) : source, run);
      const whole = await readBytes(target, MAX_IMAGE_MB);
      if (!whole) throw new Error(`${target.shown} does not exist.`);
      const start = whole.toString('latin1', 0, 12);
      const mimeType = SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
      if (!mimeType) throw new Error(`${target.shown} is not a PNG, JPEG, GIF or WebP image.`);
      const bytes = crop ? (await import('./crop.ts')).cropImage(whole, mimeType, crop) : whole;
      return { content: [{ type: 'image', mimeType, data: bytes.toString('base64') }] };
    },
  },
);
