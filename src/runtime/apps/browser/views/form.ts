// It appears once the model's own call has ended, so the two can never both be on their way.
import type { JsonObject } from '../../../json.ts';
import type { ToolResult } from '../../../mcp/messages.ts';
import type { Schema } from '../../../types.ts';
import { type Call, noteOf } from '../kit/call.ts';
import { button, type Child, fill, h } from '../kit/dom.ts';
import { fieldsFor } from '../kit/fields.ts';
import { callTool, context, request, textOf } from '../kit/host.ts';
import { header, problem, success } from '../kit/parts.ts';
import { fieldsOf } from '../kit/record.ts';
import { recordOf } from './detail.ts';

/** How the server lists each fault in the arguments. */
const FAULT_LINE = /^- (\S+) (.+)$/;
const TOLD_LENGTH = 2000;

async function schemaOf({ isIndirect, operation }: Call): Promise<Schema | undefined> {
  if (!isIndirect) return context.toolInfo?.tool.inputSchema as Schema | undefined;
  const described = await callTool('describe_operation', { operation });
  return described.structuredContent?.inputSchema as Schema | undefined;
}

function focusFault(root: HTMLElement): boolean {
  const faulty = [...root.querySelectorAll<HTMLElement>('[aria-invalid=true]')];
  for (const details of root.querySelectorAll('details')) {
    if (faulty.some((each) => details.contains(each))) details.open = true;
  }
  if (document.hasFocus()) faulty[0]?.focus();
  return faulty.length > 0;
}

function tellModel(call: Call, result: ToolResult): void {
  const text = `The user sent ${call.operation} from its form, with this result: ${textOf(result).slice(0, TOLD_LENGTH)}`;
  // Not every host takes context, and the write stands without it.
  request('ui/update-model-context', { content: [{ type: 'text', text }] }).catch(() => {});
}

function editor(
  call: Call,
  schema: Schema,
  args: JsonObject,
  failure: ToolResult | undefined,
  onSent: (args: JsonObject, result: ToolResult) => void,
): HTMLElement {
  const fields = fieldsFor(schema, args);
  const notice = h('div');
  const status = h('span', { role: 'status' });
  const send = button({ class: 'primary' }, () => void submit(), 'Send');
  const root = h(
    'div',
    { role: 'form', 'aria-label': call.title },
    notice,
    fields.node,
    h('footer', {}, status, send),
  );

  function showFailure(result: ToolResult): void {
    const lines = textOf(result).split('\n');
    const unplaced = lines.filter((line) => {
      const [, path, fault = ''] = FAULT_LINE.exec(line) ?? [];
      return !(path && fields.mark(path, fault));
    });
    const isInvalid = unplaced.length < lines.length;
    fill(
      notice,
      isInvalid
        ? problem('Nothing was sent. Fix the marked fields.', unplaced.slice(1).join('\n'))
        : problem('The call did not succeed', lines.join('\n')),
    );
    focusFault(root);
  }

  async function submit(): Promise<void> {
    if (send.ariaDisabled === 'true') return;
    send.ariaDisabled = 'true';
    try {
      const given = (await fields.read(true)) as JsonObject;
      if (focusFault(root)) return;
      fill(notice);
      fill(status, 'Sending. This may need your approval.');
      const result = await call.repeat(given);
      if (result.isError) return showFailure(result);
      tellModel(call, result);
      onSent(given, result);
    } catch (error) {
      fill(notice, problem('Nothing was sent', String(error)));
    } finally {
      send.ariaDisabled = 'false';
      fill(status);
    }
  }

  // A sandbox without `allow-forms` drops a form's submit event, so Enter is handled here.
  root.addEventListener('keydown', ({ key, target, isComposing }) => {
    const isTyping = target instanceof HTMLInputElement && target.type !== 'file';
    if (key === 'Enter' && isTyping && !isComposing) void submit();
  });
  if (failure) showFailure(failure);
  return root;
}

export async function form(call: Call): Promise<Child> {
  const found = await schemaOf(call);
  // Behind the shared write tool, a write that was given no form has only its outcome to show.
  const isForm = !call.isIndirect || noteOf(call.result).app || found?.properties?.body;
  const schema = isForm ? found : undefined;
  const content = h('div');
  const top = header(call.title);

  function edit(args: JsonObject, failure?: ToolResult): void {
    if (!schema) return;
    const onSent = (sent: JsonObject, result: ToolResult): void => {
      showDone(sent, result);
      if (document.hasFocus()) top.querySelector('h1')?.focus();
    };
    fill(content, editor(call, schema, args, failure, onSent));
  }

  function showDone(args: JsonObject, result: ToolResult): void {
    const reopen = (): void => {
      edit(args);
      content.querySelector<HTMLElement>('input, select, textarea')?.focus();
    };
    fill(
      content,
      success('Done'),
      fieldsOf(recordOf(result)),
      schema && h('footer', {}, h('span'), button({}, reopen, 'Edit and send again')),
    );
  }

  if (!call.result.isError) showDone(call.args, call.result);
  else if (schema) edit(call.args, call.result);
  else fill(content, problem('The call did not succeed', textOf(call.result)));
  return [top, content];
}
