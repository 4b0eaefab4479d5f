import * as z from 'zod';
import { defineTool, textResult } from '../built-in.ts';
import type { BuiltIn } from '../built-in.ts';
import { LESSONS } from './lessons.ts';

const HOW_TO_TEACH = `Teach this lesson one step at a time. Say what the step is for, let the person try it, and wait for them before the next. Skip what they know already.`;

const loadTutorial = defineTool(z.object({ name: z.enum(LESSONS.map(({ name }) => name)) }), {
  name: 'load_tutorial',
  title: 'Open a lesson',
  description: 'Gives a lesson on GooseFactory, for you to teach.',
  annotations: { readOnlyHint: true, openWorldHint: false },
  async run({ name }) {
    const steps = LESSONS.find((lesson) => lesson.name === name)?.steps ?? [];
    const numbered = steps.map((step, index) => `${index + 1}. ${step}`);
    return textResult([HOW_TO_TEACH, ...numbered].join('\n\n'));
  },
});

export const tutorial: BuiltIn = {
  instructions: [
    'When the person is new to GooseFactory, or asks how it works, offer a lesson:',
    ...LESSONS.map(({ name, about }) => `- ${name}: ${about}`),
  ].join('\n'),
  bareNames: false,
  tools: [loadTutorial],
};
