import { type CompletionItem, getCSSLanguageService, type Position } from 'vscode-css-languageservice';
import { TextDocument } from 'vscode-languageserver-textdocument';

const service = getCSSLanguageService();

/** Completes in the style sheet that is the text from start to end of a page. */
export function completeCss(page: string, start: number, end: number, position: Position): CompletionItem[] {
  const before = page.slice(0, start).replace(/[^\r\n]/g, ' ');
  const sheet = TextDocument.create('sheet', 'css', 0, before + page.slice(start, end));
  return service.doComplete(sheet, position, service.parseStylesheet(sheet)).items;
}
