// What the factory's testing stage is given, for tests that run it without a backend.
import { onTestFinished } from 'vitest';
import { Config } from '../../src/backend/config/config.ts';
import { Children } from '../../src/backend/extensions/process/children.ts';
import { createHome } from './product.ts';

export function createBench({ env = {}, ...options } = {}) {
  const home = createHome(env);
  const config = new Config(home.env);
  const children = new Children(config);
  onTestFinished(() => {
    children.close();
    home.remove();
  });
  const { signal } = new AbortController();
  const bench = { config, children, type: 'all', signal, log() {}, ...options };
  return { bench, folder: home.work };
}

/** Fills with each process that the bench starts from now on. */
export function startedBy({ children }) {
  const processes = [];
  const start = children.start.bind(children);
  children.start = async (...args) => {
    const child = await start(...args);
    processes.push(child.process);
    return child;
  };
  return processes;
}

export const layerOf = (report, name) => report.layers.find((layer) => layer.name === name);
