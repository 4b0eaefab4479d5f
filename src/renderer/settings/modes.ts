import type { Mode } from '../../contracts/permission.ts';
import type { Choice } from '../ui/menu.tsx';

export const MODES: Choice<Mode>[] = [
  {
    value: 'smart_approve',
    label: 'Smart approve',
    description: 'Tools that only read run. The rest ask first.',
  },
  { value: 'approve', label: 'Always ask', description: 'Every tool asks first.' },
  { value: 'auto', label: 'Auto', description: 'Tools run without asking.' },
  { value: 'chat', label: 'Chat only', description: 'No tool runs.' },
];
