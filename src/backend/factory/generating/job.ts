// What the generator's process is given, and what it answers.
import type { Analysis } from '../../../generator/analysis.ts';
import type { Warning } from '../../../generator/description.ts';
import type { Guard } from '../../base/network/addresses.ts';
import type { Outline } from './outline.ts';

export interface Description {
  name: string;
  text: string;
  /** What its relative references start from. */
  location?: string;
}

export interface GeneratorJob {
  description: Description;
  allowLocalRefs: boolean;
  guard?: Guard;
  overlay?: string;
  tools?: 'auto' | 'all';
  baseUrl?: string;
}

export interface GeneratedProject {
  files: [path: string, content: string][];
  title: string;
  baseUrl?: string;
  tools: 'all' | 'search';
  tokens: number;
  analysis: Analysis;
  warnings: Warning[];
  outline: Outline;
}

export type GeneratorAnswer = { project: GeneratedProject } | { refusal: string };
