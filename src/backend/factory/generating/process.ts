// A program of its own, so that a large description neither holds up nor swells the backend.
import { json } from 'node:stream/consumers';
import { generate } from '../../../generator/generate.ts';
import { AppError } from '../../base/errors.ts';
import { guardedFetch } from '../../base/network/guarded-fetch.ts';
import type { GeneratorAnswer, GeneratorJob } from './job.ts';
import { outlineOf } from './outline.ts';

async function answer({ description, guard, ...options }: GeneratorJob): Promise<GeneratorAnswer> {
  const { name, text: content, location } = description;
  try {
    const source = { name, content, location: location ? new URL(location) : undefined };
    const { files, catalog, analysis, warnings } = await generate(source, {
      ...options,
      fetch: guardedFetch(process.env, { guard }),
    });
    const { title, baseUrl, tools, tokens } = catalog;
    return {
      project: {
        files: [...files],
        title,
        baseUrl,
        tools,
        tokens,
        analysis,
        warnings,
        outline: outlineOf(catalog),
      },
    };
  } catch (error) {
    if (error instanceof AppError) return { refusal: error.message };
    throw error;
  }
}

void json(process.stdin).then(async (job) =>
  process.stdout.write(JSON.stringify(await answer(job as GeneratorJob))),
);
