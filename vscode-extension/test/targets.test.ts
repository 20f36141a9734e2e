import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseTarget, parseVersion } from '../scripts/targets';

test('a target is named as in Go or as in VS Code', () => {
  assert.deepEqual(parseTarget('windows/amd64'), { name: 'win32-x64', goos: 'windows', goarch: 'amd64' });
  assert.deepEqual(parseTarget('darwin-arm64'), { name: 'darwin-arm64', goos: 'darwin', goarch: 'arm64' });
  assert.throws(() => parseTarget('plan9/386'), /unknown target "plan9\/386": choose from linux-x64/);
});

test("the server's version becomes a semantic one", () => {
  assert.equal(parseVersion('v1.2.0'), '1.2.0');
  assert.equal(parseVersion('v1.2.0-3-g1a2b3c4-dirty'), '1.2.0-3-g1a2b3c4-dirty');
  assert.equal(parseVersion('v0.0.0-20260102030405-abcdef012345+dirty'), '0.0.0-20260102030405-abcdef012345');
  assert.equal(parseVersion('devel'), '0.0.0-devel');
  assert.equal(parseVersion('0123456'), '0.0.0-g0123456');
  assert.throws(() => parseVersion('1.2'), /not a version/);
});
