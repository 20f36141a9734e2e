// Takes the picture of docs/debugger.md: e2e/vscode/run e2e/vscode/screenshot-debugger.ts

import path from 'node:path';
import { test } from 'node:test';
import { Debugging } from './debugging';
import { useWorkbench } from './workbench';

const repository = path.join(import.meta.dirname, '../..');
const code = useWorkbench('screenshot-debugger', {
  site: path.join(repository, 'examples/guestbook'),
  settings: {
    'workbench.activityBar.location': 'hidden',
    'editor.lightbulb.enabled': 'off',
    'breadcrumbs.enabled': false,
    'debug.internalConsoleOptions': 'neverOpen',
  },
});
const debugging = new Debugging(code);

test('the guestbook, paused on a submitted form', async () => {
  await code.page.setViewportSize({ width: 1720, height: 860 });
  await code.page.getByRole('treeitem', { name: 'parts' }).click();
  await code.open('form.hei');
  await code.press('Control+k', 'v');
  await code.site.getByLabel('Name').waitFor();
  const line = await debugging.toggleBreakpoint('if form.message == ""');
  await code.site.getByLabel('Name').fill('Marit');
  await code.site.getByLabel('From (optional)').fill('Tromsø');
  await code.site.getByLabel('Message').fill('Worth every step.');
  await code.run('heitml: Debug the Preview');
  await debugging.toolbar.waitFor();
  await code.page.locator('.codicon-debug-breakpoint').first().waitFor();
  await code.site.getByRole('button', { name: 'Add my entry' }).click();
  await debugging.expectStop('form.hei', line);
  await debugging.inlineValue('Marit').first().waitFor();
  await debugging.variable('Scope ff').click();
  await debugging.variable(/^name, value "Marit"/).waitFor();
  await code.page.mouse.move(0, 0);
  await code.page.screenshot({ path: path.join(repository, 'docs/images/debugger.png'), animations: 'disabled' });
});
