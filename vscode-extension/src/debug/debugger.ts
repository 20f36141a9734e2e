// Starts debug sessions, with or without a launch.json.

import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { isServed, type Server } from '../server';
import { Adapter } from './adapter';
import { pageRequest } from './protocol';

const type = 'heitml';

export function registerDebugger(server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugAdapterDescriptorFactory(type, {
      // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- the editor only calls dispose
      createDebugAdapterDescriptor: async () => new vscode.DebugAdapterInlineImplementation(await Adapter.start(await connect(server))),
    }),
    vscode.debug.registerDebugConfigurationProvider(type, {
      resolveDebugConfiguration: (folder, configuration) => complete(server, folder, configuration),
    }),
    vscode.debug.onDidChangeBreakpoints(({ changed }) => resend(changed)),
    vscode.commands.registerCommand('heitml.debugPreview', debugPreview),
  );
}

async function connect(server: Server): Promise<LanguageClient> {
  const client = await server.ready();
  if (!client) throw new Error('The debugger needs the heitml language server, which is not running.');
  return client;
}

/** The heitml document that the user works on, also while the preview has the keyboard. */
function currentDocument(): vscode.TextDocument | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.map((editor) => editor?.document).find((document) => document && isServed(document));
}

/** Fills in what a configuration leaves out. F5 without a launch.json gives an empty one. */
async function complete(
  server: Server,
  folder: vscode.WorkspaceFolder | undefined,
  given: Partial<vscode.DebugConfiguration>,
): Promise<vscode.DebugConfiguration> {
  const configuration = { type, request: 'launch', name: 'heitml page', cwd: folder?.uri.fsPath, ...given };
  const client = await connect(server);
  const document = currentDocument();
  const textDocument = document && client.code2ProtocolConverter.asTextDocumentIdentifier(document);
  if (configuration.request === 'attach') return { document: textDocument?.uri, ...configuration };
  if (given.program) return configuration;

  const program = textDocument && (await client.sendRequest(pageRequest, { textDocument }));
  if (!program) throw new Error('Open the heitml page that you want to debug.');
  return { ...configuration, program };
}

/** Debugs the request that the preview shows. With no breakpoint to stop at, it stops at the start. */
async function debugPreview(): Promise<void> {
  const active = vscode.debug.activeDebugSession;
  if (active?.type === type && active.configuration.request === 'attach') await vscode.debug.stopDebugging(active);
  const stopOnEntry = !vscode.debug.breakpoints.some(canStopPage);
  const configuration = { type, request: 'attach', name: 'heitml preview', stopOnEntry };
  await vscode.debug.startDebugging(undefined, configuration, { suppressSaveBeforeStart: true });
}

/**
 * The editor tells a debugger of the breakpoints that an edit has moved only when
 * the file is saved, but ours runs the unsaved text. New breakpoints are sent at once.
 */
function resend(changed: readonly vscode.Breakpoint[]): void {
  if (vscode.debug.activeDebugSession?.type !== type) return;
  const unsaved = vscode.workspace.textDocuments.filter((document) => isServed(document) && document.isDirty);
  const moved = changed
    .filter((breakpoint) => breakpoint instanceof vscode.SourceBreakpoint)
    .filter(({ location }) => unsaved.some(({ uri }) => uri.toString() === location.uri.toString()));
  if (moved.length === 0) return;
  vscode.debug.removeBreakpoints(moved);
  vscode.debug.addBreakpoints(moved.map((b) => new vscode.SourceBreakpoint(b.location, b.enabled, b.condition, b.hitCondition, b.logMessage)));
}

function canStopPage(breakpoint: vscode.Breakpoint): boolean {
  if (!breakpoint.enabled) return false;
  return !(breakpoint instanceof vscode.SourceBreakpoint) || /\.(hei|heitml)$/i.test(breakpoint.location.uri.path);
}
