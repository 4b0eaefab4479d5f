import { type JsonObject, own } from '../../runtime/json.ts';
import type { OauthScheme, Scheme } from '../../runtime/types.ts';
import { TOKEN, withSuffixes } from '../catalog/schemes.ts';
import { BrokenOperation } from '../description.ts';
import { asList, asObject, asServerUrl, asText, asTexts, compact } from '../loose.ts';
import type { Context } from './parameters.ts';
import { follow } from './pointers.ts';

const SWAGGER_FLOWS: Record<string, string> = {
  application: 'clientCredentials',
  accessCode: 'authorizationCode',
};

/** An address that starts with a slash is resolved against the API's when it is used. */
function asEndpoint(value: unknown): string | undefined {
  const text = asText(value);
  return text && /^\/(?!\/)[!-~]*$/.test(text) ? text : asServerUrl(text);
}

function readOauth(raw: JsonObject): OauthScheme {
  const flow = asText(raw.flow) ?? '';
  const flows = raw.flows ? asObject(raw.flows) : { [own(SWAGGER_FLOWS, flow) ?? flow]: raw };
  const ordered = [flows.clientCredentials, flows.authorizationCode, ...Object.values(flows)].map(
    asObject,
  );
  const first = (key: string): string | undefined =>
    ordered.map((each) => asEndpoint(each[key])).find(Boolean);
  return compact({
    kind: 'oauth',
    suffix: '',
    tokenUrl: first('tokenUrl'),
    refreshUrl: first('refreshUrl'),
    authorizationUrl: first('authorizationUrl'),
    deviceUrl: first('deviceAuthorizationUrl') ?? first('x-deviceAuthorizationUrl'),
    discoveryUrl: asEndpoint(raw.openIdConnectUrl),
    clientCredentials: 'clientCredentials' in flows || undefined,
    scopes: [],
  });
}

function readScheme(raw: JsonObject): Scheme {
  const type = asText(raw.type)?.toLowerCase();
  const word = type === 'http' ? (asText(raw.scheme) ?? 'bearer') : type;
  if (type === 'oauth2' || type === 'openidconnect') return readOauth(raw);
  if (type === 'apikey') {
    const name = asText(raw.name) ?? '';
    const place =
      (['query', 'cookie'] as const).find((each) => each === asText(raw.in)?.toLowerCase()) ??
      'header';
    if (place === 'query' ? name : TOKEN.test(name))
      return { kind: 'apiKey', suffix: '', in: place, name };
  } else if (/^(basic|bearer)$/i.test(word ?? '')) {
    return { kind: /basic/i.test(word ?? '') ? 'basic' : 'bearer', suffix: '' };
  } else if (type === 'http' && word && TOKEN.test(word) && !/digest|negotiate|ntlm/i.test(word)) {
    return { kind: 'bearer', suffix: '', prefix: word };
  }
  throw new BrokenOperation(
    'It is of a kind that the server cannot send. Use signRequest in hooks.mjs.',
  );
}

export function readSchemes({ root, warnings }: Context): Record<string, Scheme> {
  const declared = {
    ...asObject(root.securityDefinitions),
    ...asObject(asObject(root.components).securitySchemes),
  };
  const schemes = Object.entries(declared).flatMap(([name, raw]): [string, Scheme][] => {
    try {
      return [[name, readScheme(follow(root, raw))]];
    } catch (error) {
      if (!(error instanceof BrokenOperation)) throw error;
      warnings.add(`The security scheme "${name}" is left out. ${error.message}`);
      return [];
    }
  });
  return withSuffixes(schemes);
}

/** Also notes the scopes on each OAuth scheme, so that a token is asked for with those in use. */
export function readSecurity(
  value: unknown,
  schemes: Record<string, Scheme>,
): string[][] | undefined {
  if (value == null) return undefined;
  const alternatives = asList(value).map((requirement) => {
    const entries =
      typeof requirement === 'string'
        ? [[requirement, []] as const]
        : Object.entries(asObject(requirement));
    return entries.flatMap(([name, scopes]) => {
      const scheme = own(schemes, name);
      if (scheme?.kind === 'oauth')
        scheme.scopes = [...new Set([...scheme.scopes, ...asTexts(scopes)])];
      return scheme ? [name] : [];
    });
  });
  const namesOnlyUnknown =
    alternatives.flat().length === 0 &&
    asList(value).some((each) => Object.keys(asObject(each)).length > 0);
  return namesOnlyUnknown ? undefined : alternatives;
}
