import path from 'node:path';
import { test } from 'node:test';
import { useWorkbench } from './workbench';

const config = 'include = ["../lib"]\n';
const page = (file: string, tag: string) => Buffer.from(`<include ${file}>\n<${tag}> Grüße\n`, 'latin1');

const code = useWorkbench('sites', {
  site: path.join(import.meta.dirname, 'site'),
  files: {
    'lib/parts.hei': '<def logo>*</def>\n',
    'shop/heitml.toml': config,
    'shop/cart.hei': page('parts.hei', 'logo'),
    'blog/heitml.toml': config,
    'blog/post.hei': page('parts.hei', 'logo'),
    'notes.hei': Buffer.from('<p>Möhren</p>\n', 'latin1'),
  },
});

const problemsOf = (file: string) => code.page.locator('.markers-panel .monaco-list-row', { hasText: file });

test('with the offered encoding, search finds an accented word in a closed file', async () => {
  await code.notification('This site is stored as windows-1252').getByRole('button', { name: 'Set Encoding' }).click();
  await code.page.locator('.explorer-folders-view').getByText('.vscode').waitFor();
  await code.run('Search: Find in Files');
  await code.page.keyboard.insertText('Möhren');
  await code.press('Enter');
  await code.page.locator('.search-view .filematch', { hasText: 'notes.hei' }).waitFor();
  await code.run('View: Show Explorer');
});

test('the problems of closed files show, and follow an edit to the library', async () => {
  await code.run('View: Focus Problems');
  await problemsOf('wrong.hei').waitFor();
  await code.page.locator('.explorer-folders-view').getByText('lib', { exact: true }).click();
  await code.open('parts.hei');
  await code.place('<def logo|>');
  await code.page.keyboard.insertText(' size');
  await problemsOf('cart.hei').waitFor();
  await problemsOf('post.hei').waitFor();
  await code.run('File: Revert File');
  await problemsOf('cart.hei').waitFor({ state: 'detached' });
});

test('rename in a library changes every site', async () => {
  await code.open('parts.hei');
  await code.place('<def lo|go>');
  await code.rename('mark');
  await code.expectBytes('shop/cart.hei', page('parts.hei', 'mark'));
  await code.expectBytes('blog/post.hei', page('parts.hei', 'mark'));
});

test('renaming the library changes the includes of every site', async () => {
  await code.page.locator('.explorer-folders-view').getByText('parts.hei', { exact: true }).click();
  await code.press('F2');
  await code.page.locator('.explorer-folders-view input').fill('bits.hei');
  await code.press('Enter');
  await code.page.getByRole('dialog').getByRole('button', { name: 'OK' }).click();
  await code.page.locator('.tab.dirty').nth(1).waitFor();
  await code.run('File: Save All');
  await code.expectBytes('shop/cart.hei', page('bits.hei', 'mark'));
  await code.expectBytes('blog/post.hei', page('bits.hei', 'mark'));
});
