import * as vscode from 'vscode';
import { type CompletionItem, CompletionItemKind, MarkupContent } from 'vscode-html-languageservice';
import { CompletionRequest } from 'vscode-languageclient';
import { type Markup, markupRequest } from '../protocol';
import { asRange } from '../range';
import { isServed, type Server } from '../server';
import { EnterKey } from './enter';
import { snippetItems } from './snippets';
import { HtmlView } from './view';

/** The server's are among them, so that each list which it opens has its rule for Enter. */
const triggers = ['<', '/', '"', "'", '.', '=', '&'];

/** Registers HTML and CSS completion and HTML hover, which the editor merges with the server's. */
export function registerHtmlFeatures(server: Server): vscode.Disposable {
  const enter = new EnterKey();
  const completion: vscode.CompletionItemProvider = {
    provideCompletionItems: (document, position, token, context) => complete(server, enter, document, position, token, context),
  };
  const hover: vscode.HoverProvider = {
    async provideHover(document, position) {
      const found = (await viewAt(server, document, position)).hover();
      if (!found || !MarkupContent.is(found.contents)) return undefined;
      return new vscode.Hover(new vscode.MarkdownString(found.contents.value), found.range && asRange(found.range));
    },
  };
  return vscode.Disposable.from(
    vscode.languages.registerCompletionItemProvider('heitml', completion, ...triggers),
    enter,
    vscode.languages.registerHoverProvider('heitml', hover),
  );
}

async function complete(
  server: Server,
  enter: EnterKey,
  document: vscode.TextDocument,
  position: vscode.Position,
  token: vscode.CancellationToken,
  { triggerKind }: vscode.CompletionContext,
): Promise<vscode.CompletionItem[]> {
  const before = document.lineAt(position).text.slice(0, position.character);
  const isTriggered = triggerKind === vscode.CompletionTriggerKind.TriggerCharacter;
  const view = await viewAt(server, document, position);
  const place = view.place();
  // The editor opens the list by itself only after a letter or a trigger.
  const isAskedFor = !isTriggered && !/[\p{L}\d_$]$/u.test(before);
  if (!token.isCancellationRequested) await enter.decide(document, position, isAskedFor ? 'tag' : place);

  if (place === 'sql' || (place === 'style' && isTriggered)) return [];
  if (place === 'prose' && !/&#?\w*$/.test(before)) return isTriggered ? [] : snippetItems();
  // A page may define a tag with the name of an element.
  const taken = /<\/?[\w$:-]*$/.test(before) ? await serverLabels(server, document, position) : [];
  return view
    .completions()
    .filter(({ label }) => !taken.includes(label.toLowerCase()))
    .map((item) => asCompletionItem(item, position));
}

async function serverLabels(server: Server, document: vscode.TextDocument, position: vscode.Position): Promise<string[]> {
  const client = server.client;
  if (!client || !isServed(document)) return [];
  const params = client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
  const list = await client.sendRequest(CompletionRequest.type, params).catch(() => null);
  return (Array.isArray(list) ? list : (list?.items ?? [])).map(({ label }) => label.toLowerCase());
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

function asCompletionItem(item: CompletionItem, position: vscode.Position): vscode.CompletionItem {
  const { Property, Value } = vscode.CompletionItemKind;
  const result = new vscode.CompletionItem(item.label, item.kind === CompletionItemKind.Property ? Property : Value);
  result.filterText = item.filterText;
  result.sortText = item.sortText;
  result.command = item.command;
  result.documentation = MarkupContent.is(item.documentation)
    ? new vscode.MarkdownString(item.documentation.value)
    : item.documentation;
  if (item.textEdit && 'range' in item.textEdit) {
    const replacing = asRange(item.textEdit.range);
    // A value in quotes comes with its closing quote. Any other word after the cursor stays.
    const inserting = /^["'].*["']$/.test(item.textEdit.newText) ? replacing : replacing.with({ end: position });
    result.range = { inserting, replacing };
    result.insertText = new vscode.SnippetString(item.textEdit.newText);
  }
  return result;
}
