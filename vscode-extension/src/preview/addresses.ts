// Asks the server where a page's preview is, and makes that address reachable from the user's machine.

import * as vscode from 'vscode';
import { ExecuteCommandRequest } from 'vscode-languageclient';
import type { LanguageClient } from 'vscode-languageclient/node';
import { previewCommand } from '../protocol';

/** The URL of a page on the machine where the server runs. Each site has an origin of its own. */
export async function localUrl(client: LanguageClient, page: vscode.Uri): Promise<URL> {
  return new URL(await ask(client, page));
}

/** The URL to load in a frame or from another machine, which the preview's guards then admit. */
export async function externalUrl(client: LanguageClient, page: vscode.Uri, origin: string): Promise<string> {
  // Only the origin: some hosts drop the path of what they forward.
  const external = await vscode.env.asExternalUri(vscode.Uri.parse(origin));
  return ask(client, page, { external: external.toString(true) });
}

/** The URL to hand to openExternal. */
export async function browserUrl(client: LanguageClient, page: vscode.Uri): Promise<string> {
  const local = await localUrl(client, page);
  if (!vscode.env.remoteName) return local.href;
  const external = new URL(await externalUrl(client, page, local.origin));
  // On the desktop openExternal forwards the port itself, and would forward a forwarded one again.
  return vscode.env.uiKind === vscode.UIKind.Web ? external.href : local.origin + external.pathname + external.search;
}

async function ask(client: LanguageClient, page: vscode.Uri, ...options: object[]): Promise<string> {
  const url: unknown = await client.sendRequest(ExecuteCommandRequest.type, {
    command: previewCommand,
    arguments: [client.code2ProtocolConverter.asUri(page), ...options],
  });
  if (typeof url !== 'string') throw new Error('The language server named no address for the preview.');
  return url;
}
