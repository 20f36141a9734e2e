import { isUtf8 } from 'node:buffer';
import path from 'node:path';
import * as vscode from 'vscode';
import { offer } from './messages';

/** Warns of a Latin-1 page that was opened as UTF-8: the editor guesses from the start of a file alone. */
export function watchEncodings(): vscode.Disposable {
  const checked = new WeakSet<vscode.TextDocument>();

  async function check(document: vscode.TextDocument | undefined): Promise<void> {
    if (document?.languageId !== 'heitml' || document.isUntitled || checked.has(document)) return;
    checked.add(document);
    if (!document.getText().includes('\ufffd') || isUtf8(await vscode.workspace.fs.readFile(document.uri))) return;
    await offer(
      'warning',
      `${path.basename(document.fileName)} is not UTF-8, and saving it now would destroy its accented letters. ` +
        'Reopen it with the encoding Windows 1252.',
      { 'Change Encoding': ['workbench.action.editor.changeEncoding'] },
    );
  }

  void check(vscode.window.activeTextEditor?.document);
  return vscode.window.onDidChangeActiveTextEditor((editor) => check(editor?.document));
}
