// What a reviewer is shown of a build.
import * as z from 'zod';

export const TestResults = z
  .object({
    total: z.number(),
    passed: z.number(),
    failed: z.number(),
    skipped: z.number(),
    coveragePercent: z.number().meta({ description: 'The share of operations exercised.' }),
    failureDetails: z
      .array(
        z.object({
          testName: z.string(),
          error: z.string(),
          file: z.string().optional(),
          line: z.number().optional(),
        }),
      )
      .optional(),
  })
  .meta({ id: 'TestResults' });
export type TestResults = z.infer<typeof TestResults>;

const Outcome = z.enum(['passed', 'failed', 'skipped']);

export const TestCheck = z
  .object({
    name: z.string(),
    status: Outcome,
    detail: z.string().optional().meta({ description: 'Why it failed or was skipped.' }),
  })
  .meta({ id: 'TestCheck' });
export type TestCheck = z.infer<typeof TestCheck>;

export const TestLayer = z
  .object({
    name: z.string(),
    title: z.string(),
    status: Outcome,
    reason: z.string().optional().meta({ description: 'Why the layer could not run.' }),
    durationMs: z.number(),
    checks: z.array(TestCheck),
  })
  .meta({ id: 'TestLayer' });
export type TestLayer = z.infer<typeof TestLayer>;

export const Grade = z.enum(['A', 'B', 'C', 'D', 'F']).meta({ id: 'Grade' });
export type Grade = z.infer<typeof Grade>;

export const TestReport = z
  .object({
    results: TestResults,
    layers: z.array(TestLayer),
    grade: Grade.optional().meta({ description: 'Given by an audit.' }),
  })
  .meta({ id: 'TestReport' });
export type TestReport = z.infer<typeof TestReport>;

export const TestType = z.enum(['unit', 'integration', 'e2e', 'all']);
export type TestType = z.infer<typeof TestType>;

export const DiffFile = z
  .object({
    path: z.string(),
    status: z.enum(['added', 'modified', 'deleted', 'renamed']),
    insertions: z.number(),
    deletions: z.number(),
    patch: z.string().optional().meta({ description: 'Left out for binary and very large files.' }),
  })
  .meta({ id: 'DiffFile' });
export type DiffFile = z.infer<typeof DiffFile>;

export const DiffSummary = z
  .object({
    filesChanged: z.number(),
    insertions: z.number(),
    deletions: z.number(),
    files: z.array(DiffFile),
  })
  .meta({ id: 'DiffSummary' });
export type DiffSummary = z.infer<typeof DiffSummary>;
