import * as vscode from 'vscode';
import type { Server } from '../server';
import { viewAt } from './features';
import { InsertedTags } from './inserted';

/** Lets the edit reach the server, and someone who types the end tag anyway get ahead. */
const pauseMilliseconds = 60;
const maxAttempts = 20;

/** Inserts the end tag after `>` and its name after `</`, and takes either back if it is typed all the same. */
export function registerTagClosing(server: Server): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  const insertedIn = new WeakMap<vscode.TextDocument, InsertedTags>();

  const listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
    const change = contentChanges.at(-1);
    if (!change || document.languageId !== 'heitml') return;
    clearTimeout(timer);
    const inserted = insertedIn.get(document) ?? new InsertedTags();
    insertedIn.set(document, inserted);
    for (const each of contentChanges) inserted.follow(each);

    const typed = typedCharacter(contentChanges);
    const undoOrRedo = reason !== undefined;
    if (undoOrRedo || !typed || !vscode.workspace.getConfiguration('heitml', document).get('autoClosingTags')) return;
    const text = document.getText();
    const offset = change.rangeOffset + change.text.length;
    if (typed === '>' && inserted.noteSurplus(text, offset)) {
      void removeSurplus(document, inserted);
    } else if (typed === '>' || (text.endsWith('</', offset) && !inserted.next(text, offset))) {
      timer = setTimeout(() => void closeTag(server, document, document.positionAt(offset), typed), pauseMilliseconds);
    }
  });
  return new vscode.Disposable(() => {
    clearTimeout(timer);
    listener.dispose();
  });
}

function typedCharacter(changes: readonly vscode.TextDocumentContentChangeEvent[]): string | undefined {
  const { text = '', rangeLength = 0, range } = changes.at(-1) ?? {};
  // The > of an end tag may outdent its line, which is then written anew.
  if (rangeLength > 0) return range?.start.character === 0 && /^\s*<\/[\w$:-]+>$/.test(text) ? '>' : undefined;
  return text === '>' || text === '/' ? text : undefined;
}

/** The editor rejects an edit if a key came in between, so it takes several attempts. */
async function removeSurplus(document: vscode.TextDocument, inserted: InsertedTags): Promise<void> {
  for (let attempt = 0; attempt < maxAttempts && inserted.surplus.length > 0; attempt++) {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document) break;
    const ranges = inserted.surplus.map(({ start, end }) => new vscode.Range(document.positionAt(start), document.positionAt(end)));
    await editor.edit((builder) => ranges.forEach((range) => builder.delete(range)), { undoStopBefore: false, undoStopAfter: false });
  }
  inserted.surplus = [];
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
