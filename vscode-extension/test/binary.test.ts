import assert from 'node:assert/strict';
import fs from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import path from 'node:path';
import { after, describe, test } from 'node:test';
import { locateServer, probeServer } from '../src/binary';

const folder = fs.mkdtempSync(path.join(tmpdir(), 'heitml-binary-'));
after(() => fs.rmSync(folder, { recursive: true }));

function program(name: string, script: string, mode = 0o755): string {
  const file = path.join(folder, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `#!/bin/sh\n${script}\n`, { mode });
  return file;
}

describe('the server', { skip: process.platform === 'win32' }, () => {
  const bundled = program('bin/heitml-ls', 'echo heitml-ls v1.2.3');
  const locate = (setting: string, trustedFolder?: string) => locateServer({ setting, extensionFolder: folder, trustedFolder });

  test('is the bundled one, else the one on the PATH', () => {
    assert.equal(locate(' '), bundled);
    assert.equal(locateServer({ setting: '', extensionFolder: path.join(folder, 'empty') }), 'heitml-ls');
  });

  test('is the one that the setting names', () => {
    assert.equal(locate('/opt/my tools/ls'), '/opt/my tools/ls');
    assert.equal(locate('~/go/bin/heitml-ls'), path.join(homedir(), 'go/bin/heitml-ls'));
    assert.equal(locate('heitml-ls-next'), 'heitml-ls-next');
    assert.equal(locate('bin/heitml-ls', '/site'), '/site/bin/heitml-ls');
  });

  test('is never a file of an untrusted workspace', () => {
    assert.equal(locate('./tools/heitml-ls'), bundled);
  });

  test('tells its version', async () => {
    assert.equal(await probeServer(bundled, folder), 'v1.2.3');
  });

  for (const [command, cause] of [
    [path.join(folder, 'absent'), 'does not exist.'],
    ['heitml-ls-absent', 'is not on the PATH.'],
    [folder, 'is not an executable file.'],
    [program('plain', '', 0o644), 'is not an executable file.'],
    [program('other', 'cat; echo hello'), 'is not heitml-ls.'],
    [program('broken', 'echo no libc >&2; exit 3'), 'failed (3): no libc.'],
  ] as const) {
    test(`${path.basename(command)} ${cause}`, async () => {
      await assert.rejects(probeServer(command, folder), { message: `${command} ${cause}` });
    });
  }
});
