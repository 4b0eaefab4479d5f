// The window's theme, in the terms of the MCP Apps standard.
import type { McpUiStyles, McpUiStyleVariableKey } from '@modelcontextprotocol/ext-apps/app-bridge';
import { theme } from '../../app/theme.ts';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

const COLOURS: Partial<Record<McpUiStyleVariableKey, string>> = {
  '--color-background-primary': 'raised',
  '--color-background-secondary': 'sunken',
  '--color-background-tertiary': 'line',
  '--color-background-inverse': 'ink',
  '--color-background-ghost': 'hover',
  '--color-background-info': 'accent-soft',
  '--color-background-danger': 'danger-soft',
  '--color-background-success': 'success-soft',
  '--color-background-warning': 'warning-soft',
  '--color-background-disabled': 'sunken',
  '--color-text-primary': 'ink',
  '--color-text-secondary': 'muted',
  '--color-text-tertiary': 'muted',
  '--color-text-inverse': 'canvas',
  '--color-text-info': 'accent-ink',
  '--color-text-danger': 'danger',
  '--color-text-success': 'success',
  '--color-text-warning': 'warning',
  '--color-text-disabled': 'muted',
  '--color-border-primary': 'line-strong',
  '--color-border-secondary': 'line',
  '--color-border-tertiary': 'line',
  '--color-border-info': 'accent',
  '--color-border-danger': 'danger',
  '--color-border-success': 'success',
  '--color-border-warning': 'warning',
  '--color-ring-primary': 'accent',
};

const SHAPES: Partial<McpUiStyles> = {
  '--font-sans': 'Inter, system-ui, sans-serif',
  '--font-mono': '"JetBrains Mono", ui-monospace, monospace',
  '--border-radius-sm': '4px',
  '--border-radius-md': '6px',
  '--border-radius-lg': '8px',
  '--border-width-regular': '1px',
};

export interface Look {
  theme: 'light' | 'dark';
  accentColor: string;
  variables: McpUiStyles;
}

/** A token holds both its values, and an app may draw with it on a canvas, which needs one. */
function resolved(token: string): string {
  const probe = document.body.appendChild(document.createElement('i'));
  probe.style.color = `var(--color-${token})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

function asHex(rgb: string): string {
  const channels = rgb.match(/\d+/g)?.slice(0, 3) ?? [];
  return `#${channels.map((each) => Number(each).toString(16).padStart(2, '0')).join('')}`;
}

const looks: Partial<Record<Look['theme'], Look>> = {};

export function currentLook(): Look {
  const isDark = theme.get() === 'system' ? systemIsDark.matches : theme.get() === 'dark';
  const name = isDark ? 'dark' : 'light';
  const colours = () =>
    Object.entries(COLOURS).map(([variable, token]) => [variable, resolved(token)]);
  return (looks[name] ??= {
    theme: name,
    accentColor: asHex(resolved('accent')),
    variables: { ...SHAPES, ...Object.fromEntries(colours()) } as McpUiStyles,
  });
}

export function onLookChange(listener: () => void, signal: AbortSignal): void {
  systemIsDark.addEventListener('change', listener, { signal });
  signal.addEventListener('abort', theme.subscribe(listener));
}
