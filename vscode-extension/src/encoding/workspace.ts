import * as vscode from 'vscode';
import type { FileEncoding } from '../protocol';
import { editorNames, isUnicode } from './codec';

const offeredKey = 'offeredEncoding';

export function configuredEncoding(uri: vscode.Uri): string {
  return vscode.workspace.getConfiguration('files', uri).get('encoding', 'utf8');
}

/** Offers to make an old site's encoding that of its workspace folder. With a memory, it asks only once. */
export async function offerSiteEncoding(found: FileEncoding & { uri: vscode.Uri }, memory?: vscode.Memento): Promise<void> {
  const folder = vscode.workspace.getWorkspaceFolder(found.uri);
  const names = editorNames(found.site ?? 'utf-8');
  const [encoding] = names;
  if (!folder || !encoding || isUnicode(encoding)) return;
  const configured = configuredEncoding(folder.uri);
  if (names.includes(configured) || (found.guessed && !isUnicode(configured))) return;

  const key = `${offeredKey} ${folder.uri.toString()}`;
  if (memory?.get(key)) return;
  void memory?.update(key, true);
  const choice = await vscode.window.showInformationMessage(
    `This site is stored as ${found.site}. Set files.encoding for ${folder.name}, so that search and new files use it too?`,
    'Set Encoding',
    'No',
  );
  if (choice !== 'Set Encoding') return;

  const { Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const target = vscode.workspace.workspaceFile ? WorkspaceFolder : Workspace;
  await vscode.workspace.getConfiguration('files', folder).update('encoding', encoding, target);
  if (encoding !== 'windows1252') {
    // The guess that package.json turns on knows no other old encoding, and outranks the setting.
    const forHeitml = vscode.workspace.getConfiguration('files', { uri: folder.uri, languageId: 'heitml' });
    await forHeitml.update('autoGuessEncoding', false, target, true);
  }
}
