// Draws every icon in assets/ from assets/icon.svg. Needs `chromium` on PATH.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { ROOT } from './lib/run.mjs';
import { findCommand } from './lib/system-packages.mjs';

const ASSETS = join(ROOT, 'assets');
const FONT = 'node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2';
const ICON = readFileSync(join(ASSETS, 'icon.svg'), 'utf8');

/** macOS tints a template image itself, and reads only its opacity. */
const TEMPLATE = `<style>#tile { display: none } path { fill: #000 }</style>${ICON}`;
/** The dock expects a margin around the tile. */
const INSET = `<style>svg { scale: 0.805 }</style>${ICON}`;

function counter(text) {
  return `<svg viewBox="0 0 64 64">
    <rect width="64" height="64" rx="14" fill="#4f55d2"/>
    <text x="32" y="32" fill="#fff" font-family="Inter" font-weight="700" text-anchor="middle"
      font-size="${text.length > 1 ? 42 : 52}" dominant-baseline="central">${text}</text>
  </svg>`;
}

/** One directory entry, and a PNG as its image. A size of 0 means 256. */
function ico(png) {
  const header = Buffer.from([0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 32, 0, 0, 0, 0, 0, 22, 0, 0, 0]);
  header.writeUInt32LE(png.length, 14);
  return Buffer.concat([header, png]);
}

function icnsBlock(type, content) {
  const header = Buffer.from(type.padEnd(8));
  header.writeUInt32BE(content.length + header.length, 4);
  return Buffer.concat([header, content]);
}

const browser = await chromium.launch({ executablePath: findCommand('chromium') });
const page = await browser.newPage();
const font = readFileSync(join(ROOT, FONT)).toString('base64');

async function draw(picture, size) {
  await page.setViewportSize({ width: size, height: size });
  await page.setContent(`<style>
    @font-face { font-family: Inter; font-weight: 100 900; src: url(data:font/woff2;base64,${font}) }
    body { margin: 0 } svg { display: block }
  </style>${picture}`);
  return page.screenshot({ omitBackground: true });
}

const save = (name, content) => writeFileSync(join(ASSETS, name), content);

save('icon.png', await draw(ICON, 512));
save('icon.ico', ico(await draw(ICON, 256)));
save('icon.icns', icnsBlock('icns', icnsBlock('ic09', await draw(INSET, 512))));

mkdirSync(join(ASSETS, 'tray'), { recursive: true });
save('tray/gooseTemplate.png', await draw(TEMPLATE, 18));
save('tray/gooseTemplate@2x.png', await draw(TEMPLATE, 36));
save('tray/0.png', await draw(ICON, 48));
for (const digit of '123456789') save(`tray/${digit}.png`, await draw(counter(digit), 48));
save('tray/many.png', await draw(counter('9+'), 48));
await browser.close();
