// HTML features for a heitml page, free of the editor's API.

import {
  type CompletionItem,
  getLanguageService,
  type Hover,
  type HTMLDocument,
  type Node,
  newHTMLDataProvider,
  type Position,
} from 'vscode-html-languageservice';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Markup } from '../protocol';
import { oldElements } from './old-elements';

const service = getLanguageService({ customDataProviders: [newHTMLDataProvider('old-html', oldElements)] });

/** One place in a page, seen with the page's heitml code blanked out so that every position stays. */
export class HtmlView {
  private readonly document: TextDocument;
  private readonly html: HTMLDocument;
  private readonly offset: number;
  private readonly code: (readonly [start: number, end: number])[];

  constructor(
    text: string,
    private readonly position: Position,
    private readonly markup: Markup,
  ) {
    const page = TextDocument.create('page', 'html', 0, text);
    this.offset = page.offsetAt(position);
    this.code = markup.code.map(({ start, end }) => [page.offsetAt(start), page.offsetAt(end)]);
    this.document = TextDocument.create('page', 'html', 0, blank(text, this.code));
    this.html = service.parseHTMLDocument(this.document);
  }

  completions(): CompletionItem[] {
    return this.isCode(this.offset - 1) ? [] : service.doComplete(this.document, this.position, this.html).items;
  }

  hover(): Hover | null {
    return this.isCode(this.offset) ? null : service.doHover(this.document, this.position, this.html);
  }

  /** The snippet that belongs after the `>` just typed. */
  endTag(): string | null {
    if (!this.isCode(this.offset - 1)) return service.doTagComplete(this.document, this.position, this.html);
    const block = this.markup.openBlock;
    if (!block || this.document.offsetAt(block.contentStart) !== this.offset) return null;
    return `$0</${escapeSnippet(block.name)}>`;
  }

  /** The snippet that belongs after the `</` just typed: the name of whatever was opened last. */
  endTagName(): string | null {
    const block = this.markup.openBlock;
    if (block && this.document.offsetAt(block.contentStart) > (this.openElement()?.start ?? -1)) {
      return escapeSnippet(block.name) + (this.document.getText()[this.offset] === '>' ? '' : '>');
    }
    return service.doTagComplete(this.document, this.position, this.html);
  }

  private openElement(): Node | undefined {
    let node: Node | undefined = this.html.findNodeBefore(this.offset);
    while (node && node.end < this.offset) node = node.parent;
    // An element that has its end tag further down is not due here.
    return node?.tag && node.endTagStart === undefined ? node : undefined;
  }

  private isCode(offset: number): boolean {
    return this.code.some(([start, end]) => start <= offset && offset < end);
  }
}

function blank(text: string, spans: readonly (readonly [number, number])[]): string {
  let result = '';
  for (const [start, end] of spans) {
    const blanks = text.slice(start, end).replace(/[^\r\n]/g, ' ');
    // Code after = is an attribute's value. Without one, the next attribute would be taken for it.
    result += text.slice(result.length, start) + (text[start - 1] === '=' ? blanks.replace(/^ /, '_') : blanks);
  }
  return result + text.slice(result.length);
}

function escapeSnippet(name: string): string {
  return name.replaceAll('$', '\\$');
}
