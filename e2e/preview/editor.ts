// The least of an editor: a client of the language server that can type and move its cursor.

import { spawn } from 'node:child_process';
import { basename, join } from 'node:path';
import type { TestContext } from 'node:test';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, type MessageConnection } from 'vscode-jsonrpc/node';
import { binary, type Site } from './harness';

interface Position {
  line: number;
  character: number;
}

export class Editor {
  /** The places that the server asked to have shown, as "name:line:character" from 0. */
  readonly shown: string[] = [];
  /** The dialogs that pages have shown, and the answers for the next ones. */
  readonly asked: string[] = [];
  readonly answers: (string | null)[] = [];
  private version = 0;

  private constructor(
    private readonly site: Site,
    private readonly server: MessageConnection,
  ) {
    server.onRequest('window/showDocument', ({ uri, selection }: { uri: string; selection: { start: Position } }) => {
      this.shown.push(`${basename(uri)}:${selection.start.line}:${selection.start.character}`);
      return { success: true };
    });
    server.onRequest('heitml/dialog', ({ kind, message, value }: Record<'kind' | 'message' | 'value', string>) => {
      this.asked.push(`${kind} ${message} ${value}`.trim());
      return this.answers.shift() ?? null;
    });
    server.listen();
  }

  static async start(t: TestContext, site: Site): Promise<Editor> {
    const child = spawn(binary, ['--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
    const editor = new Editor(site, createMessageConnection(child.stdout, child.stdin));
    t.after(() => {
      editor.server.dispose();
      child.kill();
    });
    const capabilities = { window: { showDocument: { support: true } } };
    await editor.server.sendRequest('initialize', { processId: null, rootUri: editor.uri(''), capabilities });
    await editor.server.sendNotification('initialized', {});
    return editor;
  }

  open(name: string, text: string, languageId = 'heitml'): Promise<void> {
    const textDocument = { uri: this.uri(name), languageId, version: ++this.version, text };
    return this.server.sendNotification('textDocument/didOpen', { textDocument });
  }

  type(name: string, at: Position, text: string): Promise<void> {
    return this.server.sendNotification('textDocument/didChange', {
      textDocument: { uri: this.uri(name), version: ++this.version },
      contentChanges: [{ range: { start: at, end: at }, text }],
    });
  }

  moveCursor(name: string, position: Position): Promise<void> {
    return this.server.sendNotification('heitml/cursor', { textDocument: { uri: this.uri(name) }, position });
  }

  activate(name: string): Promise<void> {
    return this.server.sendNotification('heitml/activeDocument', { textDocument: { uri: this.uri(name) } });
  }

  /** The page's URL: for a tab or, given the address at which it reaches the preview, for a pane. */
  preview(name: string, external?: string): Promise<string> {
    const args = external ? [this.uri(name), { external }] : [this.uri(name)];
    return this.server.sendRequest('workspace/executeCommand', { command: 'heitml.preview', arguments: args });
  }

  private uri(name: string): string {
    return pathToFileURL(join(this.site.root, name)).href;
  }
}
