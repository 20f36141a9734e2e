// Takes the README's picture: e2e/vscode/run e2e/vscode/screenshot.ts

import path from 'node:path';
import { test } from 'node:test';
import { useWorkbench } from './workbench';

const repository = path.join(import.meta.dirname, '../..');
const code = useWorkbench('screenshot', {
  site: path.join(repository, 'examples/guestbook'),
  settings: { 'workbench.activityBar.location': 'hidden', 'editor.lightbulb.enabled': 'off', 'breadcrumbs.enabled': false },
});

test('the guestbook beside its source', async () => {
  await code.page.setViewportSize({ width: 1560, height: 860 });
  await code.open('index.hei');
  await code.page.getByRole('treeitem', { name: 'parts' }).click();
  await code.open('entries.hei');
  await code.press('Control+b', 'Control+k', 'v');
  await code.site.getByRole('heading', { name: 'Sign the book' }).waitFor();

  await code.place('<b><? entry.|name>');
  await code.page.mouse.move(0, 0);
  await code.press('Control+Space');
  await code.page.locator('.suggest-widget.visible', { hasText: 'signed_on' }).waitFor();
  await code.page.screenshot({ path: path.join(repository, 'docs/images/vscode.png'), animations: 'disabled' });
});
