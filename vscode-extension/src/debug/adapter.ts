import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { type Disposable, type LanguageClient, State } from 'vscode-languageclient/node';
import { debugNotification, startDebuggerRequest } from './protocol';

interface Request {
  seq: number;
  command: string;
}

/** Carries one debug session's messages over the language server's connection. */
export class Adapter implements vscode.DebugAdapter {
  private static readonly open = new Map<string, Adapter>();

  private readonly received = new vscode.EventEmitter<vscode.DebugProtocolMessage>();
  private readonly watching: Disposable;

  readonly onDidSendMessage = this.received.event;

  static async start(client: LanguageClient): Promise<Adapter> {
    // A client has one handler for a method, so this one serves all sessions.
    client.onNotification(debugNotification, ({ session, message }) => {
      const adapter = Adapter.open.get(session);
      if (message) adapter?.received.fire(message);
      else adapter?.end();
    });
    const session = randomUUID();
    await client.sendRequest(startDebuggerRequest, { session });
    return new Adapter(client, session);
  }

  private constructor(
    private readonly client: LanguageClient,
    private readonly session: string,
  ) {
    Adapter.open.set(session, this);
    this.watching = client.onDidChangeState(({ newState }) => {
      if (newState !== State.Running) this.end();
    });
  }

  handleMessage(message: vscode.DebugProtocolMessage): void {
    if (Adapter.open.has(this.session)) {
      this.send(message);
      return;
    }
    const { seq, command } = message as Request;
    const success = command === 'disconnect';
    this.received.fire({ seq: 0, type: 'response', request_seq: seq, command, success, message: 'The debugger has ended.' });
  }

  dispose(): void {
    if (Adapter.open.delete(this.session)) this.send(undefined);
    this.watching.dispose();
    this.received.dispose();
  }

  private send(message: object | undefined): void {
    this.client.sendNotification(debugNotification, { session: this.session, message }).catch(() => this.end());
  }

  private end(): void {
    if (Adapter.open.delete(this.session)) this.received.fire({ seq: 0, type: 'event', event: 'terminated' });
  }
}
