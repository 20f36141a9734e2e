import * as html from 'vscode-html-languageservice';

// Node, which runs the tests, finds this export only in the default one. The bundler has no default.
export const { TokenType } = (Reflect.get(html, 'default') ?? html) as typeof html;
export type TokenType = html.TokenType;

export interface Token {
  type: TokenType;
  start: number;
  end: number;
}

export function scan(service: html.LanguageService, text: string): Token[] {
  const tokens: Token[] = [];
  const scanner = service.createScanner(text);
  for (let type = scanner.scan(); type !== TokenType.EOS; type = scanner.scan()) {
    tokens.push({ type, start: scanner.getTokenOffset(), end: scanner.getTokenEnd() });
  }
  return tokens;
}
