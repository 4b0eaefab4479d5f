import type * as mcp from '@modelcontextprotocol/client';
import type { ExtensionPrompt, ExtensionResource } from '../../../contracts/extension.ts';
import { ContentBlock, ToolAnnotations } from '../../../contracts/tool.ts';
import type { Tool } from '../../../contracts/tool.ts';
import type { Elicitation, SamplingRequest } from '../toolbox.ts';

export function toTool(extension: string, tool: mcp.Tool, prefix = `${extension}__`): Tool {
  return {
    id: prefix + tool.name,
    extension,
    name: tool.name,
    title: tool.title ?? tool.annotations?.title,
    description: tool.description ?? '',
    inputSchema: tool.inputSchema,
    annotations: ToolAnnotations.safeParse(tool.annotations).data ?? {},
    meta: tool._meta,
  };
}

export function toContent(block: mcp.ContentBlock): ContentBlock {
  return block.type === 'text' ? { type: 'text', text: block.text } : ContentBlock.parse(block);
}

export function toPrompt({ name, title, description, ...prompt }: mcp.Prompt): ExtensionPrompt {
  const parameters = (prompt.arguments ?? []).map((parameter) => ({
    name: parameter.name,
    description: parameter.description,
    required: parameter.required ?? false,
  }));
  return { name, title, description, arguments: parameters };
}

export function toResource(resource: mcp.Resource | mcp.ResourceTemplateType): ExtensionResource {
  const { name, title, description, mimeType } = resource;
  const isTemplate = 'uriTemplate' in resource;
  const uri = isTemplate ? resource.uriTemplate : resource.uri;
  return { uri, isTemplate, name: title ?? name, description, mimeType, meta: resource._meta };
}

export function toElicitation(params: mcp.ElicitRequestParams): Elicitation {
  const { message } = params;
  if (params.mode !== 'url') return { message, requestedSchema: params.requestedSchema };
  if (/^https?:\/\//i.test(params.url)) return { message, url: params.url };
  throw new Error('Only an http or https address can be shown to the person.');
}

export function toSamplingRequest(params: mcp.CreateMessageRequestParams): SamplingRequest {
  const { systemPrompt, maxTokens, temperature } = params;
  const messages = params.messages.map(({ role, content }) => ({
    role,
    content: [content].flat().map((block) => {
      if (block.type === 'text') return { type: block.type, text: block.text };
      if (block.type !== 'image') throw new Error(`Sampling cannot take ${block.type} content.`);
      return { type: block.type, data: block.data, mimeType: block.mimeType };
    }),
  }));
  return { systemPrompt, messages, maxTokens, temperature };
}
