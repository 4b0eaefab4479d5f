// Reads a recipe before its parameters have values, and finds what is wrong with it.
import type { JsonObject } from '../../../contracts/common.ts';
import { MAX_RECIPE_LENGTH } from '../../../contracts/recipe.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { Files } from './files.ts';
import type { RecipeFile } from './files.ts';
import { parseRecipe } from './format.ts';
import type { Parameter, Recipe } from './format.ts';
import { asWritten, findVariables, render } from './templates/render.ts';
import type { Template } from './templates/render.ts';

/** Faults that no value of a parameter would mend. */
const STANDING_FAULT = /^unknown |^template not found|^it (takes|needs|renders)|outside the/;

export function invalidRecipe({ origin }: RecipeFile, cause: unknown): AppError {
  if (cause instanceof AppError) return cause;
  const message = `${origin} is not a valid recipe: ${messageOf(cause).replace(/\.$/, '')}.`;
  return new AppError('VALIDATION_ERROR', message, { cause });
}

export function usesOtherTemplates(text: string): boolean {
  return /\{%[-+]?\s*(?:extends|include|import|from)\b/.test(text);
}

/** `{{ key }}` for each parameter, so that rendering leaves them as they are written. */
export function standIns(keys: Iterable<string>): Record<string, string> {
  return Object.fromEntries(Array.from(keys, (key) => [key, `{{ ${key} }}`]));
}

function outlineOf(template: Template): Recipe {
  if (!usesOtherTemplates(template.text)) return parseRecipe(asWritten(template));
  const values = standIns(findVariables(template).used);
  // An expression may need a real value, as `count | int` does.
  const attempts = [
    () => parseRecipe(render(template, values, 'lenient')),
    () => parseRecipe(asWritten(template)),
    () => parseRecipe(render(template, {}, 'lenient')),
  ];
  let firstFault: unknown;
  for (const attempt of attempts) {
    try {
      return attempt();
    } catch (error) {
      firstFault ??= error;
    }
  }
  throw firstFault;
}

function parameterFaults(parameters: Parameter[], template: Template): string[] {
  const { used, undeclared } = findVariables(template);
  const keys = parameters.map(({ key }) => key);
  const keysWhere = (test: (parameter: Parameter) => boolean): string[] =>
    parameters.filter(test).map(({ key }) => key);
  const faults = {
    'no parameter is defined for': undeclared.filter((name) => !keys.includes(name)),
    'a parameter is defined but never used:': keys.filter((key) => !used.has(key)),
    'a duplicate parameter is defined:': keys.filter((key, index) => keys.indexOf(key) < index),
    'an optional parameter needs a default:': keysWhere(
      (each) => each.requirement === 'optional' && each.default === undefined,
    ),
    'a file parameter cannot have a default:': keysWhere(
      (each) => each.input_type === 'file' && each.default !== undefined,
    ),
  };
  return Object.entries(faults).flatMap(([fault, names]) =>
    names.length > 0 ? `${fault} ${names.join(', ')}` : [],
  );
}

function tryRendering(template: Template, parameters: Parameter[]): void {
  const values = parameters.map((each) => [each.key, each.default ?? each.options?.[0] ?? '']);
  try {
    render(template, Object.fromEntries(values), 'lenient');
  } catch (error) {
    if (STANDING_FAULT.test(messageOf(error))) throw error;
  }
}

async function checkSchema(schema: JsonObject): Promise<void> {
  if (Object.keys(schema).length === 0) throw new Error('response.json_schema is empty');
  const { $schema: _dialect, ...rest } = schema;
  const ajv = new (await import('ajv')).Ajv({ strict: false, logger: false });
  if (ajv.validateSchema(rest)) return;
  const fault = ajv.errorsText(ajv.errors?.slice(0, 1), { dataVar: '' });
  throw new Error(`response.json_schema is no valid JSON schema: ${fault}`);
}

/** Enough for a list. Its text still has its `{{ }}`. */
export function readOutline(file: RecipeFile, files = new Files()): Recipe {
  try {
    if (file.text.length > MAX_RECIPE_LENGTH) throw new Error('it is larger than 1 MB');
    return outlineOf(files.templateOf(file));
  } catch (error) {
    throw invalidRecipe(file, error);
  }
}

export async function validateRecipe(file: RecipeFile, files = new Files()): Promise<Recipe> {
  const recipe = readOutline(file, files);
  const { instructions, prompt, parameters = [], response } = recipe;
  const template = files.templateOf(file);
  try {
    const faults = parameterFaults(parameters, template);
    if (!instructions?.trim() && !prompt?.trim()) faults.push('it needs instructions or a prompt');
    if (faults.length > 0) throw new Error(faults.join('; '));
    tryRendering(template, parameters);
    if (response?.json_schema) await checkSchema(response.json_schema);
    return recipe;
  } catch (error) {
    throw invalidRecipe(file, error);
  }
}
