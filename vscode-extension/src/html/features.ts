import * as vscode from 'vscode';
import { type CompletionItem, CompletionItemKind, MarkupContent } from 'vscode-html-languageservice';
import { type Markup, markupRequest } from '../protocol';
import { asRange } from '../range';
import { isServed, type Server } from '../server';
import { HtmlView } from './view';

/** Registers HTML completion and hover, which the editor merges with the server's. */
export function registerHtmlFeatures(server: Server): vscode.Disposable {
  const completion: vscode.CompletionItemProvider = {
    provideCompletionItems: async (document, position) =>
      (await viewAt(server, document, position)).completions().map(asCompletionItem),
  };
  const hover: vscode.HoverProvider = {
    async provideHover(document, position) {
      const found = (await viewAt(server, document, position)).hover();
      if (!found || !MarkupContent.is(found.contents)) return undefined;
      return new vscode.Hover(new vscode.MarkdownString(found.contents.value), found.range && asRange(found.range));
    },
  };
  return vscode.Disposable.from(
    vscode.languages.registerCompletionItemProvider('heitml', completion, '<', '/', '"', '=', '&'),
    vscode.languages.registerHoverProvider('heitml', hover),
  );
}

/** Shows the document as it is now, though typing may go on while the server is asked. */
export async function viewAt(server: Server, document: vscode.TextDocument, position: vscode.Position): Promise<HtmlView> {
  const text = document.getText();
  const markup = await markupAt(server, document, position);
  // Without the server the whole page counts as HTML.
  return new HtmlView(text, position, markup ?? { code: [] });
}

async function markupAt(server: Server, document: vscode.TextDocument, position: vscode.Position): Promise<Markup | null> {
  const client = server.client;
  if (!client || !isServed(document)) return null;
  const params = client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
  return client.sendRequest(markupRequest, params).catch(() => null);
}

function asCompletionItem(item: CompletionItem): vscode.CompletionItem {
  const { Property, Value } = vscode.CompletionItemKind;
  const result = new vscode.CompletionItem(item.label, item.kind === CompletionItemKind.Property ? Property : Value);
  result.filterText = item.filterText;
  result.sortText = item.sortText;
  result.command = item.command;
  result.documentation = MarkupContent.is(item.documentation)
    ? new vscode.MarkdownString(item.documentation.value)
    : item.documentation;
  if (item.textEdit && 'range' in item.textEdit) {
    result.range = asRange(item.textEdit.range);
    result.insertText = new vscode.SnippetString(item.textEdit.newText);
  }
  return result;
}
