import * as vscode from 'vscode';
import type { Place } from './view';

/** While it is false, a key binding in package.json makes Enter a new line although suggestions show. */
const contextKey = 'heitml.enterAccepts';

/** Lets Enter accept a suggestion only within a tag or a style sheet. */
export class EnterKey implements vscode.Disposable {
  /** The list is open after a bare `<`, which may as well end the line. The editor only filters it as a name follows. */
  private awaitsName = false;

  // The permission ends with its word: Emmet, say, opens the list without asking this extension.
  private readonly listeners = vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(() => this.allow(false)),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (document !== vscode.window.activeTextEditor?.document || contentChanges.length === 0) return;
      if (contentChanges.some(({ text }) => !/^[\p{L}\d_$-]?$/u.test(text))) void this.allow(false);
      else if (this.awaitsName) void this.allow(true);
    }),
  );

  dispose(): void {
    this.listeners.dispose();
  }

  /** Call it before a list of suggestions for a position shows. */
  async decide(document: vscode.TextDocument, position: vscode.Position, place: Place): Promise<void> {
    const cursor = vscode.window.activeTextEditor?.selection.active ?? position;
    const typedSince = document.getText(new vscode.Range(position, cursor));
    if (!/^[\p{L}\d_$-]*$/u.test(typedSince)) return; // the answer is for a word that has ended

    const isBare = place === 'opening' && !typedSince;
    const decided = this.allow(!isBare && place !== 'prose' && place !== 'sql');
    this.awaitsName = isBare;
    await decided;
  }

  private allow(accepts: boolean): Thenable<unknown> {
    this.awaitsName = false;
    return vscode.commands.executeCommand('setContext', contextKey, accepts);
  }
}
