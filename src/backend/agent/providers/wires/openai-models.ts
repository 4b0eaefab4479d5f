/** The o series, and GPT-5 onwards, also under a gateway's prefix such as `openai/`. */
export function isOpenAiReasoningModel(model: string): boolean {
  return /(^|[-/])(o\d+(-|$)|gpt-[5-9]([-.]|$))/i.test(model);
}
