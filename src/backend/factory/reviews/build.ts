// A pipeline's build as a reviewer reads it: its tools, its README, what changed, and its files.
import type { ModalItem, ReviewDocument } from '../../../contracts/modal.ts';
import { TOOL_ITEM } from '../../../contracts/modal-messages.ts';
import type { TestReport } from '../../../contracts/evidence.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { decodeText, oneLine, shorten } from '../../base/text.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { getTestReport } from '../assets/assets.ts';
import { findBuild } from '../assets/builds.ts';
import type { Build, Manifest } from '../assets/builds.ts';
import { diffFile } from '../assets/diff.ts';
import { readBlob } from '../assets/records.ts';
import type { Outline, OutlinedOperation } from '../generating/outline.ts';
import { readPipelineRow } from '../pipelines/records.ts';
import { comparisonOf, documentOf } from './subject.ts';
import type { Subject } from './subject.ts';

/** The same in every build, or made by a compiler. The Assets tab has them. */
const UNREVIEWED = /^(src\/runtime\/|dist\/|\.|tsconfig|rolldown|hooks\.mjs|catalog\.json)/;
const README = 'README.md';
const MAX_FILES = 15;
const MAX_FILE_BYTES = 1_000_000;
const MAX_PREVIEW = 300;

async function outlineOf(db: Db, build: Build | undefined): Promise<Outline> {
  const checksum = build?.facts.outline;
  return checksum ? (JSON.parse(String(await readBlob(db, checksum))) as Outline) : [];
}

function describe({ title, description, arguments: taken }: OutlinedOperation): string[] {
  const names = Object.entries(taken).map(([name, { isRequired }]) =>
    isRequired ? name : `${name}?`,
  );
  const said = [...new Set([title, description ?? ''].map(oneLine))].filter(Boolean);
  return [...said, ...(names.length > 0 ? [`Takes ${names.join(', ')}`] : [])];
}

/** The tool's name is on its first line, which a note on any of its lines is traced back to. */
function listing(outline: Outline): string {
  const entries = outline.map((tool) =>
    [`${tool.id} (${tool.access}, ${tool.route})`, ...describe(tool)].join('\n  '),
  );
  return entries.join('\n');
}

function asItem(tool: OutlinedOperation): ModalItem {
  const taken = Object.entries(tool.arguments).map(
    ([name, { type = 'any', isRequired }]) => `${name}${isRequired ? '' : '?'}: ${type}`,
  );
  const preview = tool.description || tool.title;
  return {
    id: TOOL_ITEM + tool.id,
    name: tool.id,
    preview: shorten(describe(tool).join('\n\n'), MAX_PREVIEW),
    content: [
      preview,
      taken.join('\n') || 'It takes nothing.',
      tool.returns && `Returns ${tool.returns}`,
    ]
      .filter(Boolean)
      .join('\n\n'),
    metadata: { source: tool.route, badge: tool.access, format: 'command' },
  };
}

async function filesOf(db: Db, manifest: Manifest): Promise<ReviewDocument[]> {
  const rank = (path: string): number => (path === README ? 0 : path.startsWith('src/') ? 1 : 2);
  const files = Object.entries(manifest).filter(([path]) => !UNREVIEWED.test(path));
  const documents: ReviewDocument[] = [];
  for (const [path, checksum] of files.sort(([a], [b]) => rank(a) - rank(b)).slice(0, MAX_FILES)) {
    const text = decodeText(await readBlob(db, checksum));
    if (text && !text.includes('\0')) documents.push(...documentOf(path, 'code', text, path));
  }
  return documents;
}

async function changesOf(db: Db, base: Build, build: Build): Promise<ReviewDocument[]> {
  const paths = (build.diff?.files ?? [])
    .map(({ path }) => path)
    .filter((path) => !UNREVIEWED.test(path));
  const documents: ReviewDocument[] = [];
  for (const path of paths.slice(0, MAX_FILES)) {
    const { patch } = await diffFile(db, path, base.manifest[path], build.manifest[path]);
    documents.push(...documentOf(`Changes to ${path}`, 'diff', patch, path));
  }
  return documents;
}

/** A manual pipeline has no build, and its outside agents upload these. */
async function uploadsOf(db: Db, pipelineId: string): Promise<Manifest> {
  const rows = await db
    .selectFrom('assets')
    .select(['name', 'checksumSha256'])
    .where((where) => where.and({ pipelineId, isLatest: 1 }))
    .where('type', 'in', ['code', 'config', 'docs'])
    .where('sizeBytes', '<=', MAX_FILE_BYTES)
    .orderBy('name')
    .execute();
  return Object.fromEntries(rows.map(({ name, checksumSha256 }) => [name, checksumSha256]));
}

function reportText({ layers }: TestReport): string {
  const lines = layers.flatMap(({ title, status, reason, checks }) => [
    `${title}: ${status}${reason ? `. ${reason}` : ''}`,
    ...checks.map(
      (check) => `  ${check.status}: ${check.name}${check.detail ? `. ${check.detail}` : ''}`,
    ),
  ]);
  return lines.join('\n');
}

/** A new build withdraws a gate, so while one is open the pipeline's build is the one it names. */
export async function withBuild(
  store: Store,
  actor: Actor,
  pipelineId: string,
  subject: Subject,
  isGate: boolean,
): Promise<Subject> {
  const { db } = store;
  const row = await readPipelineRow(db, pipelineId);
  const build = await findBuild(db, row.buildId);
  const base = await findBuild(db, build?.baseBuildId ?? null);
  const [outline, report] = [
    await outlineOf(db, build),
    await getTestReport(store, actor, pipelineId),
  ];
  const tools = documentOf('Tools', 'outline', listing(outline));
  const changes = build && base ? await changesOf(db, base, build) : [];
  const files = await filesOf(db, build?.manifest ?? (await uploadsOf(db, pipelineId)));
  if (!isGate) return { ...subject, documents: [...subject.documents, ...tools, ...files] };

  const tests = report ? documentOf('Tests', 'outline', reportText(report)) : subject.documents;
  const [before] = documentOf('Tools', 'outline', listing(await outlineOf(db, base)));
  const [after] = tools;
  const sides =
    before && after && before.text !== after.text
      ? { before: before.text, after: after.text }
      : changes.map(comparisonOf).find(Boolean);
  const questions = build?.facts.starterQuestions ?? [];
  return {
    ...subject,
    documents: [...tools, ...changes, ...tests, ...files],
    // A first build has nothing to differ from.
    diffSummary: base && subject.diffSummary,
    tools: outline.map(asItem),
    comparison: sides && {
      ...sides,
      names: [`Build ${base?.version}`, `Build ${build?.version}, under review`],
    },
    persona: build && {
      name: 'A first-time user',
      role: `Has just connected ${row.name} to an agent`,
      context: questions.map((question) => `“${question}”`).join('\n'),
    },
  };
}
