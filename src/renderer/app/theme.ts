import { onLocalChange, preference, readLocal } from '../lib/preferences.ts';

export const THEMES = [
  { value: 'system', label: 'System' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
];

export const theme = preference<string>('theme', 'system');

export function followTheme(): void {
  const apply = (): void => {
    document.documentElement.dataset.theme = theme.get();
  };
  apply();
  theme.subscribe(apply);
  onLocalChange('theme', () => theme.set(String(readLocal('theme') ?? 'system')));
}
