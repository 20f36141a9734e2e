import * as vscode from 'vscode';
import { LanguageClient, type Middleware, RevealOutputChannelOn, State, TransportKind } from 'vscode-languageclient/node';
import { locateServer, probeServer } from './binary';
import { messageOf, offer } from './messages';
import { showSource } from './preview/source';

const servedSchemes = ['file', 'untitled'];

/** Reports whether the server is told about a document; the old side of a diff, say, is not. */
export function isServed(document: vscode.TextDocument): boolean {
  return document.languageId === 'heitml' && servedSchemes.includes(document.uri.scheme);
}

/** The language server's process: starts it, restarts it and reports how it is. */
export class Server {
  private current: LanguageClient | undefined;
  /** Starts and stops run one after another. */
  private queue = Promise.resolve();
  private readonly status = vscode.languages.createLanguageStatusItem('heitml.server', { language: 'heitml' });
  private readonly started = new vscode.EventEmitter<void>();

  /** Fires for each new process, which knows nothing of the previews of the last. */
  readonly onDidStart = this.started.event;

  /** Stands between the editor and each process that starts from here on. */
  middleware: Middleware = {};

  constructor(
    private readonly extensionFolder: string,
    private readonly output: vscode.LogOutputChannel,
  ) {
    this.status.name = 'heitml language server';
    this.status.command = { title: 'Show Output', command: 'heitml.showOutput' };
  }

  /** The client, while the server runs. */
  get client(): LanguageClient | undefined {
    return this.current?.isRunning() ? this.current : undefined;
  }

  /** Like client, but waits for a start that is under way. */
  async ready(): Promise<LanguageClient | undefined> {
    await this.queue;
    return this.client;
  }

  /** Never fails: it shows the user what went wrong. */
  restart(): Promise<void> {
    this.queue = this.queue
      .then(() => this.stop())
      .then(() => this.start())
      .catch((error: unknown) => this.reportFailure(messageOf(error)));
    return this.queue;
  }

  async shutDown(): Promise<void> {
    await this.queue;
    await this.stop();
    this.status.dispose();
  }

  private async start(): Promise<void> {
    const trusted = vscode.workspace.isTrusted;
    const command = locateServer({
      // Without trust the editor ignores a workspace's value: see restrictedConfigurations in package.json.
      setting: vscode.workspace.getConfiguration('heitml').get<string | null>('server.path') ?? '',
      extensionFolder: this.extensionFolder,
      trustedFolder: trusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
    });
    // Not the workspace: Windows looks for a bare name in the current folder first.
    const cwd = this.extensionFolder;
    const version = await probeServer(command, cwd);
    this.output.info(`Starting ${command} (${version})`);

    this.current = new LanguageClient(
      'heitml',
      'heitml',
      { command, transport: TransportKind.stdio, options: { cwd } },
      {
        documentSelector: servedSchemes.map((scheme) => ({ language: 'heitml', scheme })),
        initializationOptions: { trusted, htmlCompletion: false, mendsEncodings: true },
        outputChannel: this.output,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        middleware: { ...this.middleware, window: { showDocument: showSource } },
      },
    );
    this.current.onDidChangeState(({ newState }) => {
      if (newState === State.Running) {
        this.showStatus(`heitml-ls ${version}`, vscode.LanguageStatusSeverity.Information);
        this.started.fire();
      } else if (newState === State.Stopped) {
        this.showStatus('heitml-ls is not running', vscode.LanguageStatusSeverity.Error);
      }
    });
    await this.current.start();
  }

  private async stop(): Promise<void> {
    const running = this.client;
    this.current = undefined;
    // A server that hangs is killed by the client, and must not keep the next from starting.
    await running?.dispose().catch((error: unknown) => this.output.warn(messageOf(error)));
  }

  private showStatus(text: string, severity: vscode.LanguageStatusSeverity): void {
    this.status.text = text;
    this.status.severity = severity;
  }

  private reportFailure(cause: string): void {
    const message = `The heitml language server cannot start: ${cause}`;
    this.output.error(message);
    this.showStatus('heitml-ls cannot start', vscode.LanguageStatusSeverity.Error);
    // In a remote window the settings of this machine have a tab of their own.
    const openSettings = vscode.env.remoteName ? 'workbench.action.openRemoteSettings' : 'workbench.action.openSettings';
    void offer('error', `${message} The setting heitml.server.path names the program to run.`, {
      'Open Setting': [openSettings, { query: 'heitml.server.path' }],
      'Try Again': ['heitml.restartServer'],
    });
  }
}
