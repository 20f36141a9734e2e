// Runs VS Code's server with the packaged extension, on loopback and in a folder of its own.

import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { until } from './until';

export function fromEnvironment(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set: start the tests with e2e/vscode/run`);
  return value;
}

export interface Options {
  /** A copy of this folder is the workspace. */
  site: string;
  /** Files to add to the copy. */
  files?: Record<string, string | Buffer>;
  settings?: Record<string, unknown>;
  /** Opens the workspace in Restricted Mode. */
  untrusted?: boolean;
  /** Forwards ports under another host name than the editor's, so that the preview is another site, as on the desktop. */
  separateOrigin?: boolean;
}

export interface CodeServer {
  url: string;
  workspace: string;
  stop(logFolder: string): Promise<void>;
}

const baseSettings = {
  'telemetry.telemetryLevel': 'off',
  'extensions.autoUpdate': false,
  'extensions.autoCheckUpdates': false,
  'workbench.enableExperiments': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'remote.autoForwardPorts': false,
  'git.enabled': false,
  'chat.commandCenter.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.reduceMotion': 'on',
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.fontFamily': 'DejaVu Sans Mono',
  'editor.fontSize': 13,
};

export async function startCodeServer({ site, files = {}, settings = {}, untrusted, separateOrigin }: Options): Promise<CodeServer> {
  const state = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'heitml-vscode-')));
  const workspace = path.join(state, path.basename(site));
  fs.cpSync(site, workspace, { recursive: true });
  for (const [name, content] of Object.entries(files)) write(path.join(workspace, name), content);
  write(path.join(state, 'data/User/settings.json'), JSON.stringify(baseSettings));
  write(path.join(state, 'data/Machine/settings.json'), JSON.stringify(settings));

  const port = separateOrigin ? await freePort() : 0;
  const forwarding = separateOrigin ? { VSCODE_PROXY_URI: `http://localhost:${port}/proxy/{{port}}/` } : {};
  const env = { PATH: process.env.PATH, HOME: state, EXTENSIONS_GALLERY: '{}', ...forwarding };
  const command = [
    path.join(fromEnvironment('CODE_SERVER_DIR'), 'node_modules/code-server/out/node/entry.js'),
    ...['--user-data-dir', path.join(state, 'data'), '--extensions-dir', path.join(state, 'extensions')],
  ];
  execFileSync(process.execPath, [...command, '--install-extension', fromEnvironment('VSIX')], { env, stdio: 'pipe' });

  const flags = ['--bind-addr', `127.0.0.1:${port}`, '--auth', 'none', '--disable-telemetry', '--disable-update-check'];
  if (!untrusted) flags.push('--disable-workspace-trust');
  // In a process group of its own, so that the extension host and the language server end with it.
  const child = spawn(process.execPath, [...command, ...flags], { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'exit');
  const kill = () => child.pid !== undefined && child.exitCode === null && process.kill(-child.pid, 'SIGKILL');
  process.once('exit', kill);
  process.once('SIGINT', () => process.exit(130)).once('SIGTERM', () => process.exit(143));

  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk: Buffer) => (log += chunk.toString()));
  const origin = await until(() => /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log)?.[1] ?? assert.fail(log));

  return {
    url: `${origin}/?folder=${encodeURIComponent(workspace)}`,
    workspace,
    async stop(logFolder) {
      process.off('exit', kill);
      kill();
      await exited;
      fs.cpSync(path.join(state, 'data/logs'), logFolder, { recursive: true });
      fs.rmSync(state, { recursive: true, maxRetries: 10 });
    },
  };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function write(file: string, content: string | Buffer): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}
