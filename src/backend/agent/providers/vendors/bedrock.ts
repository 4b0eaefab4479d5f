import * as z from 'zod';
import type { ModelInfo } from '../../../../contracts/provider.ts';
import { invalid, messageOf } from '../../../base/errors.ts';
import { rememberSecret } from '../../../base/redaction.ts';
import { joinAddress } from '../address.ts';
import { bearer, timeoutField } from '../definition.ts';
import type { ProviderDefinition, Values, Wire } from '../definition.ts';
import type { Http } from '../http.ts';
import { IMAGES, IMAGES_AND_PDF } from '../prompt.ts';

const REGION = 'us-east-1';
const RECENT_CLAUDE = /claude-(3-7|[a-z])/;
/** Other models refuse a request with a cache point. */
const CACHES = /claude-(3-5-haiku|3-7|(?!instant|v\d)[a-z])|amazon\.nova/;
const RENEW_BEFORE_MS = 60_000;

const Profiles = z.object({
  inferenceProfileSummaries: z
    .array(z.object({ inferenceProfileId: z.string(), inferenceProfileName: z.string() }))
    .default([]),
});
const Foundations = z.object({
  modelSummaries: z.array(z.object({ modelId: z.string(), modelName: z.string().optional() })),
});

interface Credentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
  expiration?: Date;
}

/** Keys or a named profile. The machine's own role is never looked for. */
function credentialsFrom(values: Values): () => Promise<Credentials> {
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = values;
  if (accessKeyId && secretAccessKey) {
    return async () => ({ accessKeyId, secretAccessKey, sessionToken: values.AWS_SESSION_TOKEN });
  }
  let held: Credentials | undefined;
  return async () => {
    if (held?.expiration && held.expiration.getTime() - Date.now() > RENEW_BEFORE_MS) return held;
    const { fromIni } = await import('@aws-sdk/credential-provider-ini');
    try {
      held = await fromIni({ profile: values.AWS_PROFILE, ignoreCache: true })();
    } catch (error) {
      const cause = `The AWS profile ${values.AWS_PROFILE} gave no credentials`;
      throw invalid('AWS_PROFILE', `${cause}: ${messageOf(error)}`);
    }
    rememberSecret(held.secretAccessKey);
    rememberSecret(held.sessionToken ?? '');
    return held;
  };
}

class Bedrock {
  readonly url: string;
  readonly #controlUrl: string;
  readonly #region: string;
  readonly #token: string | undefined;
  readonly #credentials: () => Promise<Credentials>;
  readonly #http: Http;

  constructor(values: Values, http: Http) {
    const region = values.AWS_REGION ?? REGION;
    if (!/^[a-z\d-]+$/.test(region)) {
      throw invalid('AWS_REGION', `AWS_REGION must be a region such as ${REGION}.`);
    }
    const hostOf = (service: string): string => `https://${service}.${region}.amazonaws.com`;
    this.url = joinAddress(values.AWS_ENDPOINT_URL_BEDROCK_RUNTIME ?? hostOf('bedrock-runtime'));
    this.#controlUrl = joinAddress(values.AWS_ENDPOINT_URL_BEDROCK ?? hostOf('bedrock'));
    this.#region = region;
    this.#token = values.AWS_BEARER_TOKEN_BEDROCK;
    this.#credentials = credentialsFrom(values);
    this.#http = http;
  }

  priceList = (): { providerId: string } => ({ providerId: 'aws' });

  async listModels(signal: AbortSignal): Promise<ModelInfo[]> {
    const onDemand = 'foundation-models?byOutputModality=TEXT&byInferenceType=ON_DEMAND';
    const [profiles, foundations] = await Promise.all([
      this.#get('inference-profiles?maxResults=1000', Profiles, signal),
      this.#get(onDemand, Foundations, signal),
    ]);
    return [
      ...profiles.inferenceProfileSummaries.map((profile) => ({
        id: profile.inferenceProfileId,
        name: profile.inferenceProfileName,
      })),
      ...foundations.modelSummaries.map(({ modelId: id, modelName: name = id }) => ({ id, name })),
    ]
      .filter(({ id }) => !/embed|rerank|stability\./.test(id))
      .sort((a, b) => b.id.localeCompare(a.id))
      .map((model) => ({ ...model, contextLimit: null }));
  }

  async openWire(model: string): Promise<Wire> {
    const { createAmazonBedrock } = await import('@ai-sdk/amazon-bedrock');
    const provider = createAmazonBedrock({
      baseURL: this.url,
      region: this.#region,
      // Left undefined, the SDK would look in the environment by itself.
      apiKey: this.#token ?? '',
      credentialProvider: this.#credentials,
      fetch: this.#http.fetcher(),
    });
    const cacheMark = { amazonBedrock: { cachePoint: { type: 'default' } } };
    return {
      languageModel: provider(model),
      maxTools: 128,
      rules: {
        files: IMAGES_AND_PDF,
        resultFiles: /claude|nova/.test(model) ? IMAGES : undefined,
        callId: /^[\w-]{1,64}$/,
        cacheMark: CACHES.test(model) ? cacheMark : undefined,
        callsNeedTools: true,
      },
      // Bedrock's own default can cut a long file short.
      options: () => (RECENT_CLAUDE.test(model) ? { maxOutputTokens: 32_000 } : {}),
    };
  }

  async #get<Schema extends z.ZodType>(
    path: string,
    schema: Schema,
    signal: AbortSignal,
  ): Promise<z.output<Schema>> {
    const url = `${this.#controlUrl}/${path}`;
    const headers = this.#token ? bearer(this.#token) : await this.#sign(url);
    return this.#http.json(url, schema, { headers, signal });
  }

  async #sign(url: string): Promise<Record<string, string>> {
    const { AwsV4Signer } = await import('aws4fetch');
    const scope = { url, service: 'bedrock', region: this.#region };
    const { headers } = await new AwsV4Signer({ ...(await this.#credentials()), ...scope }).sign();
    return Object.fromEntries(headers);
  }
}

export const bedrock: ProviderDefinition = {
  id: 'aws_bedrock',
  name: 'Amazon Bedrock',
  description: 'With a Bedrock API key, an AWS profile or access keys',
  fields: [
    { name: 'AWS_REGION', label: 'Region', kind: 'text', default: REGION },
    { name: 'AWS_BEARER_TOKEN_BEDROCK', label: 'Bedrock API key', kind: 'secret' },
    { name: 'AWS_PROFILE', label: 'AWS profile', kind: 'text' },
    { name: 'AWS_ACCESS_KEY_ID', label: 'Access key ID', kind: 'secret', advanced: true },
    { name: 'AWS_SECRET_ACCESS_KEY', label: 'Secret access key', kind: 'secret', advanced: true },
    { name: 'AWS_SESSION_TOKEN', label: 'Session token', kind: 'secret', advanced: true },
    { name: 'AWS_ENDPOINT_URL_BEDROCK_RUNTIME', label: 'Host', kind: 'url', advanced: true },
    {
      name: 'AWS_ENDPOINT_URL_BEDROCK',
      label: 'Host of the model list',
      kind: 'url',
      advanced: true,
    },
    timeoutField('BEDROCK_TIMEOUT'),
  ],
  missing(isSet) {
    const hasKeys = isSet('AWS_ACCESS_KEY_ID') && isSet('AWS_SECRET_ACCESS_KEY');
    if (hasKeys || isSet('AWS_BEARER_TOKEN_BEDROCK') || isSet('AWS_PROFILE')) return undefined;
    return 'AWS_BEARER_TOKEN_BEDROCK, AWS_PROFILE or a pair of access keys';
  },
  suggested: [/claude-sonnet/],
  connect: (values, http) => new Bedrock(values, http),
};
