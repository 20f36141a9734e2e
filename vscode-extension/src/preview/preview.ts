import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { messageOf, offer } from '../messages';
import { cursorNotification, dialogRequest } from '../protocol';
import type { Server } from '../server';
import { browserUrl } from './addresses';
import { forwardUnsavedFiles } from './buffers';
import { showDialog } from './dialogs';
import { Pane } from './pane';

const lastPageKey = 'previewedPage';
const cursorPauseMilliseconds = 50;
const untrusted = "The preview runs the site's code, so it is off until you trust this workspace.";

/** The preview commands, and what keeps the pane in step with the editor. */
export class Preview implements vscode.Disposable {
  private pane: Pane | undefined;
  /** Set from the first preview of a server process on. */
  private forwarding: vscode.Disposable | undefined;
  private cursorTimer: NodeJS.Timeout | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly context: vscode.ExtensionContext,
  ) {
    this.listeners = vscode.Disposable.from(
      server.onDidStart(() => this.reconnect()),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.followEditor(editor)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.followCursor(textEditor)),
      vscode.window.registerWebviewPanelSerializer(Pane.viewType, {
        deserializeWebviewPanel: (panel) => {
          this.adopt(panel);
          return this.showInPane(this.lastPage);
        },
      }),
    );
  }

  dispose(): void {
    clearTimeout(this.cursorTimer);
    this.listeners.dispose();
    this.forwarding?.dispose();
  }

  async showBeside(page = this.lastPage): Promise<void> {
    if (!mayPreview(page)) return;
    if (this.pane) this.pane.panel.reveal(undefined, true);
    else this.adopt(Pane.openBeside());
    await this.showInPane(page);
  }

  async openInBrowser(page = this.lastPage): Promise<void> {
    if (!mayPreview(page)) return;
    const url = await browserUrl(await this.connect(), page);
    await vscode.env.openExternal(vscode.Uri.parse(url));
  }

  /** Kept with the workspace, for the pane that a reloaded window brings back. */
  private get lastPage(): vscode.Uri | undefined {
    const uri = this.context.workspaceState.get<string>(lastPageKey);
    return uri === undefined ? undefined : vscode.Uri.parse(uri);
  }

  private remember(page: vscode.Uri): void {
    void this.context.workspaceState.update(lastPageKey, page.toString());
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.pane?.panel.dispose();
    this.pane = new Pane(panel, vscode.Uri.joinPath(this.context.extensionUri, 'images', 'file.svg'));
    panel.onDidDispose(() => (this.pane = undefined));
  }

  private async connect(): Promise<LanguageClient> {
    if (!vscode.workspace.isTrusted) throw new Error(untrusted);
    const client = await this.server.ready();
    if (!client) throw new Error('The preview needs the heitml language server, which is not running.');
    this.forwarding ??= vscode.Disposable.from(forwardUnsavedFiles(client), client.onRequest(dialogRequest, showDialog));
    return client;
  }

  private async showInPane(page: vscode.Uri | undefined): Promise<void> {
    if (!page) return this.pane?.notify('Open a heitml page to see it here.');
    this.remember(page);
    try {
      const client = await this.connect();
      await this.pane?.show(client, page);
    } catch (error) {
      this.pane?.notify(messageOf(error));
    }
  }

  private async reconnect(): Promise<void> {
    this.forwarding?.dispose();
    this.forwarding = undefined;
    if (!this.pane) return;
    this.pane.notify('Starting the preview…');
    await this.showInPane(this.lastPage);
  }

  private async followEditor(editor: vscode.TextEditor | undefined): Promise<void> {
    if (!this.pane || !editor || !isPage(editor.document) || !isOn('followEditor')) return;
    if (!this.pane.showsSite) return this.showInPane(editor.document.uri);
    try {
      await this.pane.show(await this.connect(), editor.document.uri);
      this.remember(editor.document.uri);
    } catch (error) {
      // Not every file has a preview: the pane keeps its page.
      this.server.client?.info(messageOf(error), undefined, false);
    }
  }

  private followCursor(editor: vscode.TextEditor): void {
    if (!this.forwarding || !isPage(editor.document) || !isOn('followCursor')) return;
    clearTimeout(this.cursorTimer);
    this.cursorTimer = setTimeout(() => {
      const client = this.server.client;
      void client?.sendNotification(
        cursorNotification,
        client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, editor.selection.active),
      );
    }, cursorPauseMilliseconds);
  }
}

/** Tells the user if there can be no preview of page. */
function mayPreview(page: vscode.Uri | undefined): page is vscode.Uri {
  if (!vscode.workspace.isTrusted) {
    void offer('warning', untrusted, { 'Manage Workspace Trust': ['workbench.trust.manage'] });
    return false;
  }
  if (page?.scheme !== 'file') {
    void vscode.window.showWarningMessage('The preview shows pages that are files on disk. Open or save one first.');
    return false;
  }
  return true;
}

function isPage(document: vscode.TextDocument): boolean {
  return document.languageId === 'heitml' && document.uri.scheme === 'file';
}

function isOn(setting: 'followEditor' | 'followCursor'): boolean {
  return vscode.workspace.getConfiguration('heitml.preview').get(setting, true);
}
