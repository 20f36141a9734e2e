import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { activeDocumentNotification } from '../protocol';
import { externalUrl, localUrl } from './addresses';
import { frameHtml, noticeHtml } from './html';

/** The schemes that a page's link may hand to the user's browser or mail program. */
const linkSchemes = ['http:', 'https:', 'ftp:', 'mailto:', 'news:', 'tel:'];

/** A webview that frames the preview. The frame is loaded once for a site; from then on the server steers it. */
export class Pane {
  static readonly viewType = 'heitml.previewPane';

  private framedOrigin: string | undefined;
  /** The origin under which the webview reaches it. */
  private externalOrigin: string | undefined;
  /** Counts what was asked of the pane, so that a slow answer never replaces a later one. */
  private turn = 0;

  static openBeside(): vscode.WebviewPanel {
    return vscode.window.createWebviewPanel(
      Pane.viewType,
      'heitml Preview',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      // Scroll position and typed input survive a look at another tab.
      { retainContextWhenHidden: true },
    );
  }

  constructor(
    readonly panel: vscode.WebviewPanel,
    icon: vscode.Uri,
  ) {
    panel.iconPath = icon;
    // The framed site inherits these rights.
    panel.webview.options = { enableScripts: true, enableForms: true, localResourceRoots: [] };
    panel.webview.onDidReceiveMessage(({ url }: { url: string }) => this.openLink(new URL(url)));
    panel.onDidDispose(() => this.turn++);
  }

  get showsSite(): boolean {
    return this.framedOrigin !== undefined;
  }

  async show(client: LanguageClient, page: vscode.Uri): Promise<void> {
    const turn = ++this.turn;
    const { origin } = await localUrl(client, page);
    const url = origin === this.framedOrigin ? undefined : await externalUrl(client, page, origin);
    if (turn !== this.turn) return;

    if (url === undefined) {
      const textDocument = { uri: client.code2ProtocolConverter.asUri(page) };
      await client.sendNotification(activeDocumentNotification, { textDocument });
    } else {
      this.framedOrigin = origin;
      this.externalOrigin = new URL(url).origin;
      this.panel.webview.html = frameHtml(`${url}&pane`);
    }
  }

  /** Replaces the site by a message; the next show loads it anew. */
  notify(message: string): void {
    this.turn++;
    this.framedOrigin = undefined;
    this.panel.webview.html = noticeHtml(message);
  }

  private async openLink(url: URL): Promise<void> {
    if (!linkSchemes.includes(url.protocol)) {
      void vscode.window.showWarningMessage(`The preview does not open ${url.protocol} links.`);
      return;
    }
    // On the desktop openExternal forwards the port itself, and would forward a forwarded one again.
    const isForwarded = url.origin === this.externalOrigin && vscode.env.uiKind === vscode.UIKind.Desktop;
    const address = isForwarded && this.framedOrigin ? this.framedOrigin + url.href.slice(url.origin.length) : url.href;
    // A Uri would decode the query, so that %26 became a separator. The editor takes a string as it stands.
    await vscode.env.openExternal(address as unknown as vscode.Uri);
  }
}
