import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { useWorkbench } from './workbench';

const code = useWorkbench('untrusted', {
  site: path.join(import.meta.dirname, 'site'),
  files: {
    '.vscode/settings.json': JSON.stringify({ 'heitml.server.path': '/nowhere/named-by-the-workspace' }),
  },
  untrusted: true,
});

test('editing works in Restricted Mode, with the bundled server whatever the workspace names', async () => {
  await code.page.locator('.statusbar').getByText('Restricted Mode').waitFor();
  await code.expectServer();
  await code.open('index.hei');
  await code.place('<pla|nt ');
  await code.expectHover('Shows one plant');
});

test('the preview stays off and says why', async () => {
  await code.press('Escape', 'Control+k', 'v');
  await code.notification('off until you trust this workspace').waitFor();
  assert.equal(await code.page.locator('iframe.webview').count(), 0);
});

test('with trust, the setting of the workspace counts', async () => {
  await code.page.getByRole('button', { name: 'Manage Workspace Trust' }).click();
  await code.page.getByRole('button', { name: 'Trust', exact: true }).click();
  await code.notification('/nowhere/named-by-the-workspace does not exist').waitFor();
});
