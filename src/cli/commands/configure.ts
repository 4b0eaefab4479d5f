import { listOffers } from '../../backend/agent/moving/places.ts';
import { readDefaults, updateSettings } from '../../backend/agent/settings.ts';
import { openBackend } from '../../backend/backend.ts';
import { AppError, parseInput } from '../../backend/base/errors.ts';
import { plural } from '../../backend/base/plural.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { ExtensionInput } from '../../contracts/extension.ts';
import { SOURCE_NAMES } from '../../contracts/moving.ts';
import { Mode, MODE_LABELS, PermissionLevel } from '../../contracts/permission.ts';
import type { ProviderField } from '../../contracts/provider.ts';
import { SettingsChange } from '../../contracts/settings.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import type { Desk } from '../chat/finding.ts';
import { printNote } from '../output.ts';
import { agreesTo, askSecret, askText, canAsk, pick, pickSome } from '../prompting.ts';
import { moveAt } from './import.ts';

const START_TIMEOUT_MS = 120_000;
const OTHER = ' other';

function visit(): { cwd: string; signal: AbortSignal } {
  return { cwd: process.cwd(), signal: AbortSignal.timeout(START_TIMEOUT_MS) };
}

async function saveSettings({ backend, owner }: Desk, change: object): Promise<void> {
  const wanted = parseInput(SettingsChange, change);
  const { fixedByEnvironment, configFile } = await updateSettings(backend, owner, wanted);
  const fixed = fixedByEnvironment.filter((name) => name in wanted);
  const warning = ` The environment sets the ${fixed.join(' and the ')}, and wins over it.`;
  printNote(`Saved to ${configFile}.${fixed.length > 0 ? warning : ''}`);
}

async function askFields(fields: ProviderField[]): Promise<Record<string, string>> {
  const values: Record<string, string> = {};
  for (const { name, label, secret, source, value, default: usual } of fields) {
    const typed = secret
      ? await askSecret(`${label} (${name})${source ? '; leave it empty to keep yours' : ''}`)
      : await askText(`${label} (${name})`, value ?? usual ?? undefined);
    if (typed && typed !== (value ?? usual)) values[name] = typed;
  }
  return values;
}

async function chooseModel(desk: Desk): Promise<void> {
  const { backend, owner } = desk;
  const usual = readDefaults(backend.config);
  const all = backend.providers.list(owner);
  const choices = all.map(({ id, name, description }) => ({
    value: id,
    label: name,
    hint: description,
  }));
  const provider = await pick('Which provider?', choices, usual.provider ?? undefined);
  const fields = all.find(({ id }) => id === provider)?.fields ?? [];
  const advanced = fields.filter((field) => field.advanced);
  const values = await askFields(fields.filter((field) => !field.advanced));
  const more = `Change ${advanced.map(({ label }) => label).join(', ')}?`;
  if (advanced.length > 0 && (await agreesTo(more, false))) {
    Object.assign(values, await askFields(advanced));
  }
  const { error, models, suggestedModel } = await backend.providers.test(owner, provider, values);
  if (error) printNote(error);
  if (error && !(await agreesTo('Save it anyway?', false))) return;
  const listed = [...models, { id: OTHER, name: 'Another…' }];
  const offered = listed.map(({ id, name }) => ({ value: id, label: name }));
  const picked =
    models.length > 0 ? await pick('Which model?', offered, suggestedModel ?? '') : OTHER;
  const model = picked === OTHER ? await askText("The model's name") : picked;
  await backend.providers.save(owner, provider, values);
  await saveSettings(desk, { provider, model });
}

async function askPairs(what: string): Promise<{ name: string; value: string }[]> {
  const pairs = [];
  for (;;) {
    const name = await askText(`The name of a ${what}, or nothing to go on`);
    if (!name) return pairs;
    pairs.push({ name, value: await askSecret(`The value of ${name}`) });
  }
}

async function addExtension({ backend: { extensions }, owner }: Desk): Promise<void> {
  const type = await pick('What kind?', [
    { value: 'stdio', label: 'A command on this machine' },
    { value: 'streamable_http', label: 'A remote server' },
  ]);
  const name = await askText('Its name');
  const reach =
    type === 'stdio'
      ? { commandLine: await askText('Its command'), variables: await askPairs('variable') }
      : { uri: await askText('Its URL'), headers: await askPairs('header') };
  const { key } = await extensions.add(owner, parseInput(ExtensionInput, { type, name, ...reach }));
  const { error, tools } = await extensions.test(owner, key, visit());
  printNote(
    error ? `Added, but it does not start: ${error}` : `Added: ${plural(tools.length, 'tool')}.`,
  );
}

async function toggleExtensions({ backend: { extensions }, owner }: Desk): Promise<void> {
  const all = extensions.list(owner);
  const on = await pickSome(
    'Which are on? Space switches one.',
    all.map(({ key, name }) => ({ value: key, label: name })),
    all.filter(({ enabled }) => enabled).map(({ key }) => key),
  );
  for (const { key, enabled } of all) {
    if (enabled !== on.includes(key)) extensions.toggle(owner, key, !enabled);
  }
}

async function removeExtension({ backend: { extensions }, owner }: Desk): Promise<void> {
  const own = extensions.list(owner).filter(({ type }) => type !== 'builtin');
  if (own.length === 0) return printNote('There are only built-ins, which can be turned off.');
  const key = await pick(
    'Which?',
    own.map((it) => ({ value: it.key, label: it.name })),
  );
  if (await agreesTo(`Remove ${key} and its secrets?`, false)) await extensions.remove(owner, key);
}

async function chooseMode(desk: Desk): Promise<void> {
  const choices = Mode.options.map((value) => {
    const { name, description } = MODE_LABELS[value];
    return { value, label: name, hint: description };
  });
  const { mode } = readDefaults(desk.backend.config);
  await saveSettings(desk, { mode: await pick('When a tool is called', choices, mode) });
}

async function choosePermission({ backend, owner }: Desk): Promise<void> {
  const levels = backend.permissions.levels();
  const tools = await backend.extensions.listTools(owner, visit());
  if (tools.length === 0) return printNote('No extension is on.');
  const choices = tools.map(({ id }) => ({ value: id, label: id, hint: levels.get(id) }));
  const toolId = await pick('Which tool?', choices);
  const options = [...PermissionLevel.options, 'as the mode says'];
  const level = await pick(
    toolId,
    options.map((value) => ({ value, label: value })),
  );
  backend.permissions.set(owner, toolId, PermissionLevel.safeParse(level).data ?? null);
}

async function chooseTurnLimit(desk: Desk): Promise<void> {
  const usual = String(readDefaults(desk.backend.config).maxTurns);
  const typed = await askText('Model calls without a word from you', usual);
  await saveSettings(desk, { maxTurns: Number(typed) });
}

async function tasksAt(desk: Desk): Promise<Map<string, (desk: Desk) => Promise<void>>> {
  const found = (await listOffers(desk.backend, desk.owner)).filter(({ places }) => places[0]);
  const imports = found.map(
    ({ source }) =>
      [`Import from ${SOURCE_NAMES[source]}`, () => moveAt(desk, source, {})] as const,
  );
  const isNew = found[0]?.source === 'goose' && !found[0].importedAt;
  return new Map([
    ...(isNew ? imports.slice(0, 1) : []),
    ['Choose the model', chooseModel],
    ['Add an extension', addExtension],
    ['Turn extensions on or off', toggleExtensions],
    ['Remove an extension', removeExtension],
    ['Choose the permission mode', chooseMode],
    ['Allow, ask for or deny a tool', choosePermission],
    ['Set the turn limit', chooseTurnLimit],
    ...imports,
  ]);
}

export async function configure(): Promise<void> {
  refuseUnderAgent('configure');
  if (!canAsk()) {
    const advice = 'In a script, set GOOSE_PROVIDER and GOOSE_MODEL, or edit config.yaml';
    throw new AppError('BAD_REQUEST', `configure needs a terminal. ${advice}.`);
  }
  await using backend = await openBackend(process.env);
  const desk = { backend, owner: await localOwner(backend.store) };
  for (;;) {
    const tasks = await tasksAt(desk);
    const choices = [...tasks.keys(), 'Done'].map((value) => ({ value, label: value }));
    const task = tasks.get(await pick('What would you like to do?', choices));
    if (!task) return;
    await task(desk).catch((error: unknown) => {
      if (!(error instanceof AppError)) throw error;
      printNote(error.message);
    });
  }
}
