// Recipes to test with, and a stand-in on loopback for GitHub's Git API.
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stringify } from 'yaml';
import { listen } from './mcp/http-server.ts';

export const parameter = (key, more = {}) => ({
  key,
  input_type: 'string',
  requirement: 'default' in more ? 'optional' : 'required',
  description: `The ${key}`,
  ...more,
});

export const recipeOf = (fields) => ({ title: 'Sample', description: 'A sample', ...fields });

export const linkToRecipe = (fields, query = '') =>
  `goose://recipe?config=${Buffer.from(JSON.stringify(recipeOf(fields))).toString('base64url')}${query}`;

/** `content` is a file's bytes or text, or the fields of a recipe. */
export function put(folder, name, content) {
  const path = join(folder, name);
  const isFile = typeof content === 'string' || content instanceof Uint8Array;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, isFile ? content : stringify(recipeOf(content), { lineWidth: 0 }));
  return path;
}

const shaOf = (text) => createHash('sha1').update(text).digest('hex');

/** A private repository, acme/recipes. `files` maps a path to its text, and may be changed. */
export function startGithub(files, token) {
  return listen((request, response) => {
    const { authorization, accept, 'user-agent': agent } = request.headers;
    const [, kind, name] = /^\/repos\/acme\/recipes\/git\/(\w+)\/(.+)$/.exec(request.url) ?? [];
    const paths = Object.keys(files);
    if (!agent) return response.writeHead(403).end();
    if (authorization !== `Bearer ${token}`) return response.writeHead(404).end();
    if (kind === 'trees' && name === 'HEAD?recursive=1') {
      const folders = [...new Set(paths.map(dirname))].map((path) => {
        const inside = Object.entries(files).filter(([file]) => file.startsWith(`${path}/`));
        return { path, mode: '040000', type: 'tree', sha: shaOf(JSON.stringify(inside)) };
      });
      const blobs = paths.map((path) => ({
        path,
        mode: '100644',
        type: 'blob',
        sha: shaOf(files[path]),
      }));
      return response.end(JSON.stringify({ tree: [...folders, ...blobs], truncated: false }));
    }
    const text = kind === 'blobs' && Object.values(files).find((each) => shaOf(each) === name);
    if (!text) return response.writeHead(404).end();
    const isRaw = accept === 'application/vnd.github.raw+json';
    response.end(isRaw ? text : JSON.stringify({ encoding: 'base64', content: btoa(text) }));
  });
}
