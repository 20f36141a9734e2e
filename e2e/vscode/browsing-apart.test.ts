// On the desktop the pane has an origin of its own, and dialogs are the editor's.

import { test } from 'node:test';
import { testBrowsing } from './browsing';

const code = testBrowsing('browsing-apart', true, async ({ page }, cause, answer) => {
  const dialog = page.locator('.monaco-dialog-box');
  const answered = dialog.innerText().then(async (text) => {
    await dialog.getByRole('button', { name: answer === null ? 'Cancel' : 'OK' }).click();
    return text;
  });
  const [text] = await Promise.all([answered, cause()]);
  return text;
});

test('a prompt returns what is typed', async () => {
  await code.open('leave.hei');
  const asking = code.site.getByRole('button', { name: 'Ask' }).click();
  await code.page.locator('.monaco-dialog-box', { hasText: 'Hello' }).getByRole('button', { name: 'OK' }).click();
  await code.page.locator('.quick-input-widget', { hasText: 'Which rod?' }).locator('.quick-input-box input').fill('carbon');
  await code.press('Enter');
  await asking;
  await code.site.getByRole('button', { name: 'Rod: carbon' }).waitFor();
});
