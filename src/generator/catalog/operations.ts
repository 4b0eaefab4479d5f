import { shorten } from '../../runtime/text.ts';
import type { Operation, Parameter } from '../../runtime/types.ts';
import type { Description, Draft, Warnings } from '../description.ts';
import { asTexts, compact, isMediaType } from '../loose.ts';
import { titleOf, withAliases } from './names.ts';
import { TOKEN } from './schemes.ts';
import { outline, type Resolve } from './shapes.ts';

const TITLE_LENGTH = 100;
/** The server writes these itself. */
const OWN_HEADERS =
  /^(accept|accept-encoding|authorization|content-type|content-length|host|connection|transfer-encoding)$/i;

/** A credential comes from the environment, and is never the model's to give. */
function isOffered(
  parameter: Parameter,
  draft: Draft,
  api: Description,
  warnings: Warnings,
): boolean {
  const { name, in: place } = parameter;
  const isCredential = (draft.security ?? api.security).flat().some((each) => {
    const scheme = api.schemes[each];
    return (
      scheme?.kind === 'apiKey' &&
      scheme.in === place &&
      scheme.name.toLowerCase() === name.toLowerCase()
    );
  });
  if (isCredential || place !== 'header') return !isCredential;
  if (!TOKEN.test(name)) warnings.add(`"${name}" cannot be a header's name, and is left out.`);
  return TOKEN.test(name) && !OWN_HEADERS.test(name);
}

/** Some APIs demand a media type as a parameter, even with no body. A body's own type still wins. */
function headersOf({ parameters = [], headers }: Draft, resolve: Resolve): Operation['headers'] {
  const demanded = parameters
    .filter(
      (each) => each.in === 'header' && each.required && /^(accept|content-type)$/i.test(each.name),
    )
    .map(({ name, schema }) => {
      const { default: usual, enum: values = [] } = resolve(schema);
      const given = asTexts([usual, ...values]).find(isMediaType);
      return [name.toLowerCase(), given ?? headers?.[name.toLowerCase()] ?? 'application/json'];
    });
  return demanded.length > 0 ? { ...headers, ...Object.fromEntries(demanded) } : headers;
}

/** Puts an operation's fields in the order in which they are best read. */
export function finishOperation(
  id: string,
  draft: Draft,
  api: Description,
  resolve: Resolve,
  warnings: Warnings,
): Operation {
  const { title: summary, description, tags = [], body, security } = draft;
  const parameters = (draft.parameters ?? []).filter((each) =>
    isOffered(each, draft, api, warnings),
  );
  const isLong = (summary?.length ?? 0) > TITLE_LENGTH;
  const text =
    isLong && !description?.startsWith(summary ?? '')
      ? `${summary} ${description ?? ''}`.trim()
      : description;
  return compact({
    id,
    title: summary ? shorten(summary, TITLE_LENGTH) : titleOf(id),
    description: text === summary && !isLong ? undefined : text,
    method: draft.method,
    path: draft.path,
    access: draft.access,
    tags: tags.length > 0 ? tags : undefined,
    deprecated: draft.deprecated,
    server: draft.server,
    parameters: parameters.length > 0 ? withAliases(parameters, body !== undefined) : undefined,
    body,
    headers: headersOf(draft, resolve),
    security: JSON.stringify(security) === JSON.stringify(api.security) ? undefined : security,
    graphql: draft.graphql,
    fixed: draft.fixed,
    returns: draft.response && outline(draft.response, resolve),
  });
}
