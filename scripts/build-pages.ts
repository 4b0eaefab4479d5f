// Builds each review modal, and each page of the visualiser, to one HTML file that needs no other.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import tailwindcss from '@tailwindcss/vite';
import { build as bundle } from 'rolldown';
import { build as buildWithVite } from 'vite';
import { MODAL_IDS, registrationOf } from '../src/contracts/modal-registry.ts';

const SOURCE = resolve('src/modals');
const OUTPUT = 'dist/pages';
const ENTRY = '\0entry';

/** Preact does React's work in a tenth of the bytes, and every page carries its own copy. */
const PREACT = {
  'react/jsx-runtime': 'preact/compat/jsx-runtime',
  'react-dom/client': 'preact/compat/client',
  react: 'preact/compat',
};

interface Page {
  name: string;
  title: string;
  /** The code that starts it. */
  entry: string;
  head?: string;
}

const importOf = (path: string): string => JSON.stringify(join(SOURCE, path));

/** Either would change where the HTML parser ends the script. */
const inScript = (code: string): string => code.replaceAll(/<(?=\/script|!--)/gi, String.raw`\x3C`);

const PAGES: Page[] = [
  ...MODAL_IDS.map(registrationOf).map((registration) => ({
    name: registration.id,
    title: registration.name,
    entry: `import Modal from ${importOf(`${registration.id}.tsx`)};
      import { startPage } from ${importOf('kit/page.tsx')};
      startPage(Modal);`,
    head: `<script type="application/json" id="registration">${JSON.stringify(registration)}</script>`,
  })),
  { name: 'review', title: 'Review', entry: `import ${importOf('hosted/main.tsx')};` },
  { name: 'chart', title: 'Chart', entry: `import ${importOf('charts/chart-page.tsx')};` },
  {
    name: 'diagram',
    title: 'Diagram',
    entry: `import ${importOf('charts/diagram-page.tsx')};`,
    // Mermaid ships a bundle of its own, and making another would take longer than all the rest.
    head: `<script>${inScript(readFileSync('node_modules/mermaid/dist/mermaid.min.js', 'utf8'))}</script>`,
  },
];

async function styleSheet(): Promise<string> {
  const built = await buildWithVite({
    configFile: false,
    logLevel: 'warn',
    plugins: [tailwindcss()],
    build: {
      write: false,
      target: 'chrome130',
      assetsInlineLimit: Infinity,
      rolldownOptions: { input: join(SOURCE, 'kit/kit.css') },
    },
  });
  const files = 'output' in built ? built.output : [];
  return files.map((file) => (file.type === 'asset' ? String(file.source) : '')).join('');
}

async function scriptOf({ entry }: Page): Promise<string> {
  const { output } = await bundle({
    input: ENTRY,
    platform: 'browser',
    write: false,
    resolve: { alias: PREACT },
    transform: { target: 'chrome130', jsx: 'react-jsx' },
    experimental: { lazyBarrel: true },
    checks: { moduleLevelDirective: false },
    plugins: [
      {
        name: 'entry',
        resolveId: { filter: { id: /^\0entry$/ }, handler: () => ENTRY },
        load: { filter: { id: /^\0entry$/ }, handler: () => entry },
      },
    ],
    output: { format: 'esm', minify: true, codeSplitting: false },
  });
  return inScript(output[0].code);
}

const style = styleSheet();
mkdirSync(OUTPUT, { recursive: true });
await Promise.all(
  PAGES.map(async (page) => {
    const script = await scriptOf(page);
    const html = `<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>${page.title}</title>
${page.head ?? ''}<style>${await style}</style></head>
<body><div id="root"></div><script type="module">${script}</script></body></html>`;
    writeFileSync(join(OUTPUT, `${page.name}.html`), html);
  }),
);
