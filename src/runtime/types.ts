// What a server knows about its API. The modules in `src/tools` are written in these terms.

export type JsonType = 'string' | 'number' | 'integer' | 'boolean' | 'object' | 'array' | 'null';

/** A subset of JSON Schema 2020-12. The format `file` marks an upload. */
export interface Schema {
  /** The name of an entry in `src/schemas.ts`. */
  ref?: string;
  type?: JsonType | JsonType[];
  /** Also accepts null, whatever the rest says. */
  nullable?: boolean;
  description?: string;
  format?: string;
  enum?: unknown[];
  default?: unknown;
  /** Set by the API: not offered, not demanded, and dropped from a request. */
  readOnly?: boolean;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  items?: Schema;
  prefixItems?: Schema[];
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: false | Schema;
  minProperties?: number;
  maxProperties?: number;
  anyOf?: Schema[];
  allOf?: Schema[];
}

export type Definitions = Record<string, Schema>;

export type Style =
  | 'simple'
  | 'label'
  | 'matrix'
  | 'form'
  | 'spaceDelimited'
  | 'pipeDelimited'
  | 'tabDelimited'
  | 'deepObject';

/** How a value is written. What is left out follows OpenAPI's defaults for its place. */
export interface Encoding {
  style?: Style;
  explode?: boolean;
  allowReserved?: boolean;
  contentType?: string;
}

export interface Parameter extends Encoding {
  name: string;
  /** `variable` is a GraphQL argument. */
  in: 'path' | 'query' | 'header' | 'cookie' | 'variable';
  /** What the model calls it, where its own name cannot be used. */
  alias?: string;
  required?: boolean;
  schema: Schema;
}

export interface Body {
  contentType: string;
  required?: boolean;
  schema: Schema;
  /** For the fields of a form. */
  encoding?: Record<string, Encoding>;
}

/** Arguments and places in a response are dotted paths, such as `body.cursor` or `meta.next`. */
export interface Paging {
  style: 'offset' | 'page' | 'cursor' | 'keyset' | 'link' | 'url';
  /** The argument that picks a page. */
  argument?: string;
  /** The argument that sets a page's size. */
  size?: string;
  /** The number of the first page or item. */
  first?: number;
  /** Where the list is. Left out, it is looked for. */
  items?: string;
  /** Where the next cursor or URL is; for a keyset, the key within an item. */
  next?: string;
  /** Where a flag says that there is more. */
  more?: string;
  /** Where the count of all items is. */
  total?: string;
}

export interface GraphqlCall {
  kind: 'query' | 'mutation';
  field: string;
  /** Each argument's GraphQL type. */
  variables: Record<string, string>;
  /** Dotted paths. A step `on User` is an inline fragment. */
  selection: string[];
}

export type AppKind =
  'grid' | 'detail' | 'form' | 'dashboard' | 'timeline' | 'funnel' | 'calendar' | 'chart';

/** The page that shows an operation's result, and the fields that play each part in it. */
export interface AppBinding {
  kind: AppKind;
  options?: Record<string, string | string[]>;
}

export type Access = 'read' | 'write' | 'delete';

export interface Operation {
  /** The tool's name. */
  id: string;
  title: string;
  description?: string;
  method: string;
  path: string;
  access: Access;
  tags?: string[];
  deprecated?: boolean;
  /** Replaces the API's base URL. */
  server?: string;
  parameters?: Parameter[];
  body?: Body;
  /** Headers that are always sent. */
  headers?: Record<string, string>;
  /** Alternatives, each a set of schemes that are used together. Replaces the API's. */
  security?: string[][];
  paging?: Paging;
  graphql?: GraphqlCall;
  /** An outline of the result, to choose `_fields` from. */
  returns?: string;
  app?: AppBinding;
  /** Values by dotted argument path, which the model neither sees nor can change. */
  fixed?: Record<string, unknown>;
  /** Only a task can call it. */
  hidden?: boolean;
}

/** A tool that chains operations. Strings may hold `{{args.name}}` and `{{steps.id.path}}`. */
export interface Task {
  id: string;
  title: string;
  description: string;
  access: Access;
  input: Schema;
  steps: { id: string; call: string; with: Record<string, unknown> }[];
  /** Left out, it is the last step's result. */
  result?: unknown;
}

export interface OauthScheme {
  kind: 'oauth';
  /** Ends the names of its variables, as in `API_CLIENT_ID<suffix>`. */
  suffix: string;
  tokenUrl?: string;
  refreshUrl?: string;
  authorizationUrl?: string;
  deviceUrl?: string;
  /** OpenID Connect's document, which names the other URLs. */
  discoveryUrl?: string;
  clientCredentials?: boolean;
  scopes: string[];
}

export type Scheme =
  | { kind: 'apiKey'; suffix: string; in: 'header' | 'query' | 'cookie'; name: string }
  | { kind: 'basic'; suffix: string }
  | { kind: 'bearer'; suffix: string; prefix?: string }
  | OauthScheme;

export interface Group {
  name: string;
  description?: string;
  load: () => Promise<{ operations: Operation[] }>;
}

export interface Api {
  name: string;
  title: string;
  version: string;
  description?: string;
  baseUrl?: string;
  /** With `all`, each operation is a tool. With `search`, four tools reach them. */
  tools: 'all' | 'search';
  /** In `search` mode, the operations that are tools too, each with the name of its group. */
  pinned: Record<string, string>;
  schemes: Record<string, Scheme>;
  security: string[][];
  apps: AppKind[];
  tasks: Task[];
  groups: Group[];
  loadSchemas: () => Promise<{ schemas: Definitions }>;
}

export interface HttpRequest {
  method: string;
  url: URL;
  /** Names are in lower case. */
  headers: Record<string, string>;
  body?: Buffer;
}

/** What `hooks.mjs` may export. */
export interface Hooks {
  /** Changes a request just before each attempt to the API's origin, credentials in place. */
  signRequest?: (
    request: HttpRequest,
    context: { operation: string; keepSecret: (value: string) => void },
  ) => void | Promise<void>;
}
