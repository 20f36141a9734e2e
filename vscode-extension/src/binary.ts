// Finds the server's executable and says in plain words why it cannot run.

import { execFile, type ExecFileException } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

const executable = process.platform === 'win32' ? 'heitml-ls.exe' : 'heitml-ls';
const probeSeconds = 30;

export interface Places {
  /** The value of heitml.server.path. */
  setting: string;
  extensionFolder: string;
  /** Left out in an untrusted workspace, whose files must never be run. */
  trustedFolder?: string | undefined;
}

/** Returns an absolute path, or a bare name to look up on the PATH. */
export function locateServer({ setting, extensionFolder, trustedFolder }: Places): string {
  const name = setting.trim();
  if (/^~[/\\]/.test(name)) return path.join(homedir(), name.slice(2));
  if (path.isAbsolute(name) || /^[^/\\]+$/.test(name)) return name;
  if (name && trustedFolder) return path.resolve(trustedFolder, name);

  const bundled = path.join(extensionFolder, 'bin', executable);
  return existsSync(bundled) ? bundled : executable;
}

/** Runs the server once and returns its version. */
export function probeServer(command: string, cwd: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(command, ['version'], { cwd, timeout: probeSeconds * 1000 }, (error, stdout, stderr) => {
      const version = /^heitml-ls (\S+)/.exec(stdout)?.[1];
      if (error) reject(new Error(`${command} ${explain(command, error, stderr)}.`));
      else if (version) resolve(version);
      else reject(new Error(`${command} is not heitml-ls.`));
    });
    child.stdin?.end();
  });
}

function explain(command: string, error: ExecFileException, stderr: string): string {
  if (error.code === 'ENOENT') return path.isAbsolute(command) ? 'does not exist' : 'is not on the PATH';
  if (error.code === 'EACCES') return 'is not an executable file';
  if (error.killed) return `did not answer within ${probeSeconds} seconds`;
  const firstLine = stderr.trim().split('\n', 1)[0];
  return `failed (${error.signal ?? error.code ?? error.message})${firstLine ? `: ${firstLine}` : ''}`;
}
