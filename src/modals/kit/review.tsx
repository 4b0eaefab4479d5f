// One review: what is shown, what has been entered, and its way to the host.
import { CircleCheck, Info, LoaderCircle } from 'lucide-react';
import {
  createContext,
  type ReactNode,
  useContext,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import type { JsonObject } from '../../contracts/common.ts';
import type { FeedbackPayload, ModalResponse } from '../../contracts/feedback.ts';
import type { ReviewContext } from '../../contracts/modal.ts';
import { type Endings, type SubmitResult, TOOL_ITEM } from '../../contracts/modal-messages.ts';
import { Meter } from './meter.ts';

interface Review {
  context: ReviewContext;
  endings: Endings;
  meter: Meter;
  fields: JsonObject;
  /** Why the last submission did not go through. */
  failure: string | undefined;
  isEditable: boolean;
  change(name: string, update: (value: unknown) => unknown): void;
  submit(feedback: FeedbackPayload): void;
}

const Current = createContext<Review | null>(null);

export function useReview(): Review {
  return useContext(Current) as Review;
}

export type Setter<Value> = (next: Value | ((value: Value) => Value)) => void;

/** State that the person enters. The host keeps it, so that it outlives the page. */
export function useField<Value>(name: string, initial: Value): [Value, Setter<Value>] {
  const { fields, change } = useReview();
  const set: Setter<Value> = (next) =>
    change(name, (value) => (next instanceof Function ? next((value ?? initial) as Value) : next));
  return [(fields[name] ?? initial) as Value, set];
}

export function Notice(props: { icon: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div
      role="status"
      className="m-auto flex max-w-80 animate-appear flex-col items-center gap-2 px-4 py-8 text-center wrap-anywhere *:first:size-5"
    >
      {props.icon}
      {props.children}
    </div>
  );
}

export const SPINNER = <LoaderCircle className="animate-spin text-muted" />;

interface ReviewRootProps {
  context: ReviewContext;
  endings: Endings;
  draft?: JsonObject;
  /** Shown while an answer waits to be sent. */
  waiting?: ReactNode;
  onDraft?(fields: JsonObject): void;
  onSubmit(response: ModalResponse): Promise<SubmitResult>;
  children: ReactNode;
}

export function ReviewRoot(props: ReviewRootProps): ReactNode {
  const { context, endings, draft, waiting, onDraft, onSubmit } = props;
  const [meter] = useState(() => new Meter());
  const [entered, setEntered] = useState<JsonObject>({});
  const fields = useMemo(() => ({ ...draft, ...entered }), [draft, entered]);
  const [result, setResult] = useState<SubmitResult | { state: 'sending'; text?: undefined }>();
  const isSending = useRef(false);
  useEffect(() => meter.start(), [meter]);
  useEffect(() => {
    for (const name of Object.keys(draft ?? {})) meter.noteField(name);
  }, [draft, meter]);
  useEffect(() => {
    if (Object.keys(fields).length > 0) onDraft?.(fields);
  }, [fields, onDraft]);

  async function submit(feedback: FeedbackPayload): Promise<void> {
    if (isSending.current) return;
    isSending.current = true;
    setResult({ state: 'sending' });
    const { modalType, modalVersion } = context;
    const meta = meter.read();
    const responseTimeMs = meta.timeToDecisionMs;
    setResult(await onSubmit({ modalType, modalVersion, responseTimeMs, feedback, meta }));
    isSending.current = false;
  }

  // A batch goes on with its other tasks.
  const goesOn = context.items?.some(({ id }) => !id.startsWith(TOOL_ITEM) && !endings[id]);
  const ending = goesOn ? undefined : endings[context.itemId];
  let cover = waiting;
  if (result?.state === 'saved')
    cover = <Notice icon={<CircleCheck className="text-success" />}>{result.text}</Notice>;
  else if (result?.state === 'sending') cover ??= <Notice icon={SPINNER}>Sending</Notice>;
  else if (ending) cover = <Notice icon={<Info className="text-muted" />}>{ending}</Notice>;

  const review: Review = {
    context,
    endings,
    meter,
    fields,
    failure: result?.state === 'failed' ? result.text : undefined,
    isEditable: !cover,
    change(name, update) {
      meter.noteField(name);
      setEntered((now) => ({ ...now, [name]: update({ ...draft, ...now }[name]) }));
    },
    submit: (feedback) => void submit(feedback),
  };
  return (
    <Current.Provider value={review}>
      <div className={cover ? 'hidden' : 'contents'}>{props.children}</div>
      {cover}
    </Current.Provider>
  );
}
