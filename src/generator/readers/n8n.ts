import { type JsonObject, mapValues } from '../../runtime/json.ts';
import { percentEncode } from '../../runtime/request/styles.ts';
import { TOKEN } from '../catalog/schemes.ts';
import { BrokenOperation, type Description, type Draft, type Warnings } from '../description.ts';
import { asObject, asProse, asText, asTexts } from '../loose.ts';
import { SchemaReader } from '../schemas/reader.ts';
import { FoundSchemes } from './found-schemes.ts';

function authOf(workflow: JsonObject, name: string, schemes: FoundSchemes): string[] {
  const type = asText(workflow.auth_type)?.toLowerCase() ?? 'none';
  if (type === 'none') return [];
  if (type === 'basic')
    return [schemes.add(name, { kind: 'basic', suffix: '' }, asText(workflow.basic_auth))];
  const header = asText(workflow.auth_header_name) ?? 'Authorization';
  if (type !== 'header')
    throw new BrokenOperation(`auth_type must be basic, header or none, not "${type}".`);
  if (!TOKEN.test(header)) throw new BrokenOperation(`"${header}" cannot be a header's name.`);
  return [
    schemes.add(
      name,
      { kind: 'apiKey', suffix: '', in: 'header', name: header },
      asText(workflow.auth_header_value),
    ),
  ];
}

function readWorkflow(
  workflow: JsonObject,
  name: string,
  schemas: SchemaReader,
  schemes: FoundSchemes,
): Draft {
  const steps = asText(workflow.webhook_id)?.split('/').filter(Boolean) ?? [];
  if (steps.length === 0 || steps.some((step) => /^\.+$/.test(step)))
    throw new BrokenOperation('It has no usable webhook_id.');
  const given = asObject(workflow.input_schema);
  // The format has a map of fields here, but people also write a whole schema.
  const whole = given.type === 'object' ? given : { type: 'object', properties: given };
  const schema = schemas.read({
    ...whole,
    required: [...asTexts(whole.required), ...asTexts(workflow.required_fields)],
  });
  const auth = authOf(workflow, name, schemes);
  const { headers, needs } = schemes.sortHeaders(
    Object.entries(mapValues(asObject(workflow.custom_headers), (value) => asText(value) ?? '')),
  );
  const all = [...auth, ...needs];
  return {
    sourceId: name,
    description: asProse(workflow.description),
    method: 'POST',
    path: `/webhook/${steps.map(percentEncode).join('/')}`,
    access: 'write',
    tags: ['workflows'],
    body: { contentType: 'application/json', ...(schema.required && { required: true }), schema },
    headers: Object.keys(headers).length > 0 ? headers : undefined,
    security: all.length > 0 ? [all] : workflow.auth_type ? [] : undefined,
  };
}

export function readN8n(workflows: JsonObject[], warnings: Warnings): Description {
  const schemas = new SchemaReader({}, warnings);
  const schemes = new FoundSchemes();
  const drafts = workflows.flatMap((workflow, at) => {
    const name = asText(workflow.name) ?? `workflow ${at + 1}`;
    return warnings.about(name, () => readWorkflow(workflow, name, schemas, schemes));
  });
  if (workflows.some((each) => each.basic_auth || each.auth_header_value)) {
    warnings.add('The credentials in the file are not copied. Set them as .env.example shows.');
  }
  return {
    format: 'n8n',
    title: 'n8n workflows',
    version: '1',
    schemes: schemes.all,
    security: [],
    tags: new Map(),
    drafts,
    definition: schemas.definition,
  };
}
