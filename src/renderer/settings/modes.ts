import { type Mode, MODE_LABELS } from '../../contracts/permission.ts';
import type { Choice } from '../ui/menu.tsx';

const ORDER: Mode[] = ['smart_approve', 'approve', 'auto', 'chat'];

export const MODES: Choice<Mode>[] = ORDER.map((value) => ({
  value,
  label: MODE_LABELS[value].name,
  description: MODE_LABELS[value].description,
}));
