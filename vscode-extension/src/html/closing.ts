import * as vscode from 'vscode';
import type { Server } from '../server';
import { viewAt } from './features';

/** Lets the edit reach the server, and someone who types the end tag anyway get ahead. */
const pauseMilliseconds = 60;

/** Inserts the end tag after `>`, and its name after `</`. */
export function registerTagClosing(server: Server): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  const listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
    const change = contentChanges.at(-1);
    if (!change || document.languageId !== 'heitml') return;
    clearTimeout(timer);

    const undoOrRedo = reason !== undefined;
    if (undoOrRedo || !['>', '/'].includes(change.text) || change.rangeLength > 0) return;
    if (!vscode.workspace.getConfiguration('heitml', document).get('autoClosingTags')) return;
    if (change.text === '/' && !document.lineAt(change.range.start).text.endsWith('<', change.range.start.character)) return;

    const position = change.range.start.translate(0, 1);
    timer = setTimeout(() => void closeTag(server, document, position, change.text), pauseMilliseconds);
  });
  return new vscode.Disposable(() => {
    clearTimeout(timer);
    listener.dispose();
  });
}

async function closeTag(server: Server, document: vscode.TextDocument, position: vscode.Position, typed: string): Promise<void> {
  const version = document.version;
  const view = await viewAt(server, document, position);
  const snippet = typed === '>' ? view.endTag() : view.endTagName();
  const editor = vscode.window.activeTextEditor;
  if (!snippet || editor?.document !== document || document.version !== version) return;

  const cursors = editor.selections.map((selection) => selection.active);
  if (cursors.some((cursor) => cursor.isEqual(position))) {
    await editor.insertSnippet(new vscode.SnippetString(snippet), cursors);
  }
}
