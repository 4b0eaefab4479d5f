import type { Fetch } from '../../../base/network/fetch.ts';
import type { BuiltIn } from '../built-in.ts';
import { cache } from './cache.ts';
import { docxTool, pdfTool } from './documents.ts';
import { automationScript } from './script.ts';
import { xlsxTool } from './spreadsheets.ts';
import { webScrape } from './web.ts';

export function computerController(fetch: Fetch): BuiltIn {
  return {
    instructions: 'What you fetch is kept in a cache, and the document tools can read it there.',
    bareNames: false,
    tools: [webScrape(fetch), cache, automationScript, pdfTool, docxTool, xlsxTool],
  };
}
