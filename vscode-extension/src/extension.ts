import * as vscode from 'vscode';
import { registerDebugger } from './debug/debugger';
import { Dimming } from './debug/dimming';
import { guardEdits } from './encoding/edits';
import { Reader } from './encoding/reading';
import { guardSaves } from './encoding/saving';
import { registerTagClosing } from './html/closing';
import { registerHtmlFeatures } from './html/features';
import { Preview } from './preview/preview';
import { Server } from './server';

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel('heitml', { log: true });
  const started = new Server(context.extensionPath, output);
  const preview = new Preview(started, context);
  const reader = new Reader(started, context.workspaceState, output);
  started.middleware = guardEdits(reader);
  server = started;

  context.subscriptions.push(
    output,
    preview,
    registerHtmlFeatures(started),
    registerTagClosing(started),
    registerDebugger(started),
    new Dimming(started),
    reader,
    guardSaves(reader, context.globalStorageUri),
    vscode.commands.registerCommand('heitml.showPreview', (file?: unknown) => preview.showBeside(chosenFile(file))),
    vscode.commands.registerCommand('heitml.openInBrowser', () => preview.openInBrowser(chosenFile())),
    vscode.commands.registerCommand('heitml.restartServer', () => started.restart()),
    vscode.commands.registerCommand('heitml.showOutput', () => output.show(true)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => started.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('heitml.server.path')) await started.restart();
    }),
  );
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.shutDown();
}

/** Menus pass the file they were opened on; keys and the palette mean the active editor's. */
function chosenFile(argument?: unknown): vscode.Uri | undefined {
  if (argument instanceof vscode.Uri) return argument;
  const document = vscode.window.activeTextEditor?.document;
  return document?.languageId === 'heitml' ? document.uri : undefined;
}
