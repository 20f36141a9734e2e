import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { bundle, bundles } from './bundle';

test('the embedded scripts are up to date', () => {
  for (const [path, entryPoint] of bundles) {
    assert.ok(readFileSync(path, 'utf8') === bundle(entryPoint), 'run "npm run bundle:preview"');
  }
});
