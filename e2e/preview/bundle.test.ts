import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { bundle, bundlePath } from './bundle';

test('the embedded client is up to date', () => {
  assert.ok(readFileSync(bundlePath, 'utf8') === bundle(), 'run "npm run bundle:preview"');
});
