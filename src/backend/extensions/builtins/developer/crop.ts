import jpeg from 'jpeg-js';
import { PNG } from 'pngjs';
import type { Crop } from './read-image.ts';

const MAX_MEGAPIXELS = 50;
const JPEG_QUALITY = 90;

interface Pixels {
  width: number;
  height: number;
  data: Buffer;
}

/** A part of an image, in the format that it had. */
export function cropImage(bytes: Buffer, mimeType: string, crop: Crop): Buffer {
  if (mimeType === 'image/jpeg') {
    const image = jpeg.decode(bytes, { maxResolutionInMP: MAX_MEGAPIXELS });
    return jpeg.encode(cut(image, crop), JPEG_QUALITY).data;
  }
  if (mimeType !== 'image/png') throw new Error('Only a PNG or a JPEG can be cropped.');
  // The header gives the size, before a small file is unpacked into gigabytes.
  if (bytes.readUInt32BE(16) * bytes.readUInt32BE(20) > MAX_MEGAPIXELS * 1e6) {
    throw new Error(`An image of more than ${MAX_MEGAPIXELS} megapixels cannot be cropped.`);
  }
  return PNG.sync.write(cut(PNG.sync.read(bytes), crop));
}

function cut(image: Pixels, { x, y, ...size }: Crop): PNG {
  const width = Math.min(size.width, image.width - x);
  const height = Math.min(size.height, image.height - y);
  if (width <= 0 || height <= 0) {
    throw new Error(`The crop lies outside the image, which is ${image.width} × ${image.height}.`);
  }
  const part = new PNG({ width, height });
  PNG.bitblt(image as PNG, part, x, y, width, height);
  return part;
}
