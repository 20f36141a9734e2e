import * as vscode from 'vscode';
import type { Dialog } from '../protocol';

const patienceMilliseconds = 5000;

/** Shows a page's alert, confirm or prompt, while its script waits. Null means that the user has cancelled. */
export async function showDialog({ kind, message, value }: Dialog): Promise<string | null> {
  if (!(await windowResponds())) throw new Error('The window waits for the page that waits for it.');
  if (kind === 'prompt') {
    return (await vscode.window.showInputBox({ title: 'The page asks', prompt: withoutLinks(message), value, ignoreFocusOut: true })) ?? null;
  }
  const [title, ...choices] = kind === 'confirm' ? ['The page asks', 'OK'] : ['The page says'];
  const choice = await vscode.window.showInformationMessage(title, { modal: true, detail: message }, ...choices);
  return kind === 'confirm' && choice === undefined ? null : '';
}

/** An input box makes a link of `[text](command:…)`. */
function withoutLinks(text: string): string {
  return text.replaceAll('](', '] (');
}

/** A browser that runs the editor and the page on one thread can show no dialog until the page goes on. */
function windowResponds(): Promise<boolean> {
  return new Promise((resolve) => {
    setTimeout(() => resolve(false), patienceMilliseconds);
    void vscode.languages.getLanguages().then(() => resolve(true));
  });
}
