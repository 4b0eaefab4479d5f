import { shorten } from '../../runtime/text.ts';
import type { Operation, Parameter, Scheme } from '../../runtime/types.ts';
import type { Description, Draft, Warnings } from '../description.ts';
import { asTexts, compact, isMediaType } from '../loose.ts';
import { titleOf, withAliases } from './names.ts';
import { TOKEN } from './schemes.ts';
import { outline, type Resolve } from './shapes.ts';

const TITLE_LENGTH = 100;
/** The server writes these itself. */
const OWN_HEADERS =
  /^(accept|accept-encoding|authorization|content-type|content-length|host|connection|transfer-encoding)$/i;

/** The scheme whose key a parameter repeats. That comes from the environment, never from the model. */
function schemeOf({ name, in: place }: Parameter, { schemes }: Description): string | undefined {
  const isSame = (scheme: Scheme): boolean =>
    scheme.kind === 'apiKey' &&
    scheme.in === place &&
    scheme.name.toLowerCase() === name.toLowerCase();
  return Object.entries(schemes).find(([, scheme]) => isSame(scheme))?.[0];
}

/** A key that is also a parameter is sent with each alternative, unless it is one of them and optional. */
function securityOf(draft: Draft, api: Description): string[][] {
  const declared = draft.security ?? api.security;
  const demanded = (draft.parameters ?? []).flatMap((parameter) => {
    const scheme = schemeOf(parameter, api);
    return scheme && (parameter.required || !declared.flat().includes(scheme)) ? [scheme] : [];
  });
  if (demanded.length === 0) return declared;
  const widened = (declared.length > 0 ? declared : [[]]).map((names) =>
    [...new Set([...names, ...demanded])].sort(),
  );
  return [...new Map(widened.map((names) => [names.join(), names])).values()];
}

function isOffered(parameter: Parameter, api: Description, warnings: Warnings): boolean {
  const { name, in: place } = parameter;
  if (schemeOf(parameter, api) !== undefined) return false;
  if (place !== 'header') return true;
  if (!TOKEN.test(name)) warnings.add(`"${name}" cannot be a header's name, and is left out.`);
  return TOKEN.test(name) && !OWN_HEADERS.test(name);
}

/** Some APIs demand a media type as a parameter, even with no body. A body's own type still wins. */
function headersOf({ parameters = [], headers }: Draft, resolve: Resolve): Operation['headers'] {
  const demanded = parameters
    .filter((each) => each.in === 'header' && /^(accept|content-type)$/i.test(each.name))
    .filter((each) => each.required || (/^accept$/i.test(each.name) && resolve(each.schema).enum))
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
  const { title: summary, description, tags = [], body } = draft;
  const security = securityOf(draft, api);
  const parameters = (draft.parameters ?? []).filter((each) => isOffered(each, api, warnings));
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
