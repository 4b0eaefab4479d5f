// A chat in which a scripted model uses the built-ins.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { startBackend } from './backend.ts';
import { call, textOf } from './model.ts';

/** `files` are relative to the working folder, whose parent is the home. */
export async function startUsing(builtIns = [], files = {}, options = {}) {
  const rig = await startBackend(options);
  const { backend, home, model } = rig;
  const at = (path) => resolve(home.work, path);
  function put(path, content) {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), content);
  }
  for (const [path, content] of Object.entries(files)) put(path, content);
  for (const key of builtIns) {
    backend.config.edit((document) => document.setIn(['extensions', key], { enabled: true }));
  }
  const chat = await rig.newChat({ mode: 'auto' });

  /** One turn. Each step is `[tool, arguments]`, and the texts of their results come back. */
  async function use(...steps) {
    const earlier = (await chat.calls()).length;
    model.will(...steps.map(([name, args]) => call(name, args)));
    await chat.say('Go on');
    return (await chat.calls()).slice(earlier).map(({ result }) => result.content[0].text);
  }

  /** The same, with all the calls in one step. */
  async function useTogether(...steps) {
    model.will({ calls: steps.map(([name, args]) => ({ name, args })) });
    return use();
  }

  const system = () => textOf(model.requests.at(-1).messages[0]);
  return { ...rig, chat, at, put, use, useTogether, system };
}
