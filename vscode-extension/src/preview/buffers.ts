import * as vscode from 'vscode';
import {
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
} from 'vscode-languageclient';
import type { LanguageClient } from 'vscode-languageclient/node';

/**
 * Keeps one server process told of the unsaved text of style sheets, scripts, seed scripts and the configuration.
 * They are not in the client's document selector, which would ask the server for language features too.
 */
export function forwardUnsavedFiles(client: LanguageClient): vscode.Disposable {
  const sent = new Set<vscode.TextDocument>();
  const converter = client.code2ProtocolConverter;

  function close(document: vscode.TextDocument): Promise<void> | undefined {
    if (!sent.delete(document)) return undefined;
    return client.sendNotification(DidCloseTextDocumentNotification.type, converter.asCloseTextDocumentParams(document));
  }

  function update(document: vscode.TextDocument): Promise<void> | undefined {
    if (document.languageId === 'heitml' || document.uri.scheme !== 'file') return undefined;
    if (!document.isDirty) return close(document);
    if (sent.has(document)) {
      return client.sendNotification(DidChangeTextDocumentNotification.type, converter.asChangeTextDocumentParams(document));
    }
    sent.add(document);
    return client.sendNotification(DidOpenTextDocumentNotification.type, converter.asOpenTextDocumentParams(document));
  }

  for (const document of vscode.workspace.textDocuments) void update(document);
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document }) => client.isRunning() && update(document)),
    vscode.workspace.onDidCloseTextDocument((document) => client.isRunning() && close(document)),
  );
}
