import { createContext, Script } from 'node:vm';

const PATTERN_TIMEOUT_MS = 250;

let matcher: { script: Script; context: Record<string, unknown> } | undefined;

function compile(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    return new RegExp(pattern);
  }
}

/** A description's pattern may backtrack for ever. One that takes too long is left to the API. */
export function matches(pattern: string, text: string): boolean {
  matcher ??= { script: new Script('pattern.test(text)'), context: createContext({}) };
  try {
    Object.assign(matcher.context, { pattern: compile(pattern), text });
    return matcher.script.runInContext(matcher.context, { timeout: PATTERN_TIMEOUT_MS }) === true;
  } catch {
    return true;
  }
}
