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
import { completeCss } from './css';
import { inCapitals, prefersCapitals } from './letter-case';
import { oldElements } from './old-elements';
import { scan, type Token, TokenType } from './tokens';

const service = getLanguageService({ customDataProviders: [newHTMLDataProvider('old-html', oldElements)] });

const tagOpenings = [TokenType.StartTagOpen, TokenType.EndTagOpen];
const outsideTags = [
  TokenType.Content,
  TokenType.Script,
  TokenType.Comment,
  TokenType.EndCommentTag,
  TokenType.StartTagClose,
  TokenType.StartTagSelfClose,
  TokenType.EndTagClose,
];

/** What is being typed: prose stands for scripts too, and an opening is a `<` with no name yet. */
export type Place = 'prose' | 'sql' | 'opening' | 'tag' | 'style';

/** One place in a page, seen with the page's heitml code blanked out so that every position stays. */
export class HtmlView {
  private readonly document: TextDocument;
  private readonly html: HTMLDocument;
  private readonly offset: number;
  private readonly code: (readonly [start: number, end: number])[];
  private scanned: Token[] | undefined;

  constructor(
    private readonly text: string,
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
    const place = this.place();
    if (place === 'sql' || this.isCode(this.offset - 1)) return [];
    const token = this.tokenBefore();
    if (place === 'style' && token) return completeCss(this.document.getText(), token.start, token.end, this.position);
    const { items } = service.doComplete(this.document, this.position, this.html);
    return this.wantsCapitals(token) ? items.map((item) => (/^[a-z]/.test(item.label) ? inCapitals(item) : item)) : items;
  }

  place(): Place {
    const before = this.text.slice(0, this.offset);
    if (this.markup.inSQL && !this.isCode(this.offset - 1)) return 'sql';
    if (before.endsWith('<')) return 'opening';
    if (this.isCode(this.offset - 1)) return before.endsWith('>') && !this.isCode(this.offset) ? 'prose' : 'tag';
    const token = this.tokenBefore();
    if (token?.type === TokenType.Styles) return 'style';
    if (!token || outsideTags.includes(token.type)) return 'prose';
    // The service takes the comparison in "a < b" for a tag.
    const opening = this.tokens().findLast(({ type, start }) => start < this.offset && tagOpenings.includes(type));
    return opening && /^<[A-Za-z/!]/.test(this.text.slice(opening.start, opening.start + 2)) ? 'tag' : 'prose';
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

  /** Goes by the page's other names of the same sort; its first attribute follows its elements. */
  private wantsCapitals(token: Token | undefined): boolean {
    if (!token) return false;
    const names = (type: TokenType) =>
      this.tokens()
        .filter((other) => other.type === type && other !== token)
        .map(({ start, end }) => this.text.slice(start, end));
    const typed = this.text.slice(token.start, this.offset);
    if (token.type === TokenType.StartTagOpen || token.type === TokenType.StartTag) return prefersCapitals(names(TokenType.StartTag), typed);
    const isAttribute = token.type === TokenType.AttributeName || (token.type === TokenType.Whitespace && this.text[token.start - 1] !== '=');
    if (!isAttribute) return false;
    const attributes = names(TokenType.AttributeName);
    return prefersCapitals(attributes.length > 0 ? attributes : names(TokenType.StartTag), typed);
  }

  private tokenBefore(): Token | undefined {
    return this.tokens().find(({ start, end }) => start < this.offset && this.offset <= end);
  }

  private tokens(): Token[] {
    this.scanned ??= scan(service, this.document.getText());
    return this.scanned;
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
