import * as vscode from 'vscode';
import { asRange } from '../range';
import { isServed, type Server } from '../server';
import { previewChangedNotification, skippedRequest } from './protocol';

const section = 'heitml.preview';
const setting = 'dimSkippedCode';

/** Asking replays the page, which must not compete with the preview for the next keystroke. */
const pauseMilliseconds = 600;

/** Dims the statements that the page in the preview did not run. */
export class Dimming implements vscode.Disposable {
  private readonly dimmed = vscode.window.createTextEditorDecorationType({
    opacity: '0.45',
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  private readonly listeners: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;
  private asking: vscode.CancellationTokenSource | undefined;

  constructor(private readonly server: Server) {
    this.listeners = vscode.Disposable.from(
      this.dimmed,
      server.onDidStart(() => this.schedule()),
      vscode.commands.registerCommand('heitml.toggleDimming', toggle),
      vscode.window.onDidChangeVisibleTextEditors(() => this.schedule()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isServed(document) && isOn()) this.schedule();
      }),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(`${section}.${setting}`)) this.schedule(0);
      }),
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.asking?.cancel();
    this.listeners.dispose();
  }

  private schedule(delay = pauseMilliseconds): void {
    clearTimeout(this.timer);
    this.asking?.cancel();
    const { token } = (this.asking = new vscode.CancellationTokenSource());
    this.timer = setTimeout(() => {
      for (const editor of vscode.window.visibleTextEditors) void this.refresh(editor, token);
    }, delay);
  }

  private async refresh(editor: vscode.TextEditor, token: vscode.CancellationToken): Promise<void> {
    const client = this.server.client;
    if (!client || !isOn() || !isServed(editor.document)) {
      editor.setDecorations(this.dimmed, []);
      return;
    }
    client.onNotification(previewChangedNotification, () => this.schedule());
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(editor.document);
    const ranges = await client.sendRequest(skippedRequest, { textDocument }, token).catch(() => null);
    if (!token.isCancellationRequested) editor.setDecorations(this.dimmed, (ranges ?? []).map(asRange));
  }
}

function isOn(): boolean {
  return vscode.workspace.getConfiguration(section).get(setting, false);
}

/** Changes the workspace's setting if it has one, since that hides the user's. */
async function toggle(): Promise<void> {
  const settings = vscode.workspace.getConfiguration(section);
  const isForWorkspace = settings.inspect(setting)?.workspaceValue !== undefined;
  await settings.update(setting, !isOn(), isForWorkspace ? vscode.ConfigurationTarget.Workspace : vscode.ConfigurationTarget.Global);
}
