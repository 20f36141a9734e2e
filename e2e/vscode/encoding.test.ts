import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { useWorkbench } from './workbench';

const latin1 = (text: string) => Buffer.from(text, 'latin1');

/** The editor guesses an encoding from the first 64 KB. */
const filler = '<p>plain text</p>\n'.repeat(4000);
const longPage = (tag: string) => latin1(`<include tags.hei>\n<${tag}>\n${filler}<p>Grüße aus Köln</p><${tag}>\n`);
const messyPage = (tag: string) => latin1(`<include tags.hei>\n<let  n=1><if n==1>\n<${tag}> süß\x81\n</if>\n`);
// Misread, its two words look alike.
const chosenPage = latin1('<def mine>hätte Hütte hütte</def><mine>\n');

const code = useWorkbench('encoding', {
  site: path.join(import.meta.dirname, 'site'),
  files: {
    'head.hei': '<meta http-equiv="Content-Type" content="text/html; charset=iso-8859-1">\n',
    'tags.hei': '<def leaf>*</def>\n',
    'closed.hei': longPage('leaf'),
    'messy.hei': messyPage('leaf'),
    'late.hei': latin1(`${filler}<p>Köln</p>\n`),
    'static.html': latin1('<p>Grüße</p>\n'),
    'ascii.hei': '<p>plain</p>\n',
    'arrow.hei': latin1('<p>Köln</p>\n'),
    'modern.hei': '<p>Köln</p>\n',
    'replaced.html': latin1('<p>Bauernhof: Grüße</p>\n<p>süß</p>\n'),
    'chosen.hei': chosenPage,
  },
});

async function openAs(file: string, encoding: string): Promise<void> {
  await code.open(file);
  await code.page.locator('[id="status.editor.encoding"]', { hasText: encoding }).waitFor();
}

async function append(text: string): Promise<void> {
  await code.press('Control+End');
  await code.page.keyboard.insertText(text);
}

test('opening the site offers to set its encoding', async () => {
  await code.notification('This site is stored as windows-1252').getByRole('button', { name: 'No', exact: true }).click();
});

test('rename keeps every other byte of closed Latin-1 pages', async () => {
  await code.expectServer();
  await code.open('tags.hei');
  await code.place('<def le|af');
  await code.rename('sprig');
  await code.expectBytes('closed.hei', longPage('sprig'));
  await code.expectBytes('messy.hei', messyPage('sprig'));
});

test('a page whose first accent comes late is read and saved as Latin-1', async () => {
  await openAs('late.hei', 'Windows 1252');
  await append('.');
  await code.press('Control+s');
  await code.expectBytes('late.hei', latin1(`${filler}<p>Köln</p>\n.`));
});

test('an HTML file is read and saved as Latin-1', async () => {
  await openAs('static.html', 'Windows 1252');
  await append('.');
  await code.expectSaved('static.html', latin1('<p>Grüße</p>\n.'));
});

test('letters typed into an ASCII page get the encoding of the site', async () => {
  await openAs('ascii.hei', 'Windows 1252');
  await append('Grüße');
  await code.expectSaved('ascii.hei', latin1('<p>plain</p>\nGrüße'));
});

test('a letter that the encoding lacks is marked, and saved as a reference', async () => {
  await openAs('arrow.hei', 'Windows 1252');
  await append('Łódź 😀');
  await code.editor.locator('.squiggly-warning').first().waitFor();
  await code.expectSaved('arrow.hei', latin1('<p>Köln</p>\n&#321;ód&#378; &#128512;'));
  await code.notification('which lacks Ł').waitFor();
});

test('a UTF-8 page among them stays UTF-8', async () => {
  await openAs('modern.hei', 'UTF-8');
  await append('Łódź');
  await code.expectSaved('modern.hei', '<p>Köln</p>\nŁódź');
});

test('a page that the user reopens wrongly is not renamed in, and is copied before a save that loses letters', async () => {
  await code.run('Notifications: Clear All Notifications');
  await openAs('chosen.hei', 'Windows 1252');
  await code.page.locator('[id="status.editor.encoding"]').click();
  await code.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Reopen with Encoding' }).click();
  await code.page.locator('.quick-input-list .monaco-list-row', { hasText: /UTF-8\s*utf8$/ }).click();
  await code.notification('chosen.hei is stored as windows-1252').waitFor();

  await code.place('<def mi|ne');
  await code.rename('yours');
  await code.page.getByText(/Reopen it as Windows-1252/).first().waitFor();
  await code.expectBytes('chosen.hei', chosenPage);

  await code.place('<mine>|');
  await code.type('1');
  await code.press('Control+s');
  const message = await code.notification('The file as it was is kept').locator('.notification-list-item-message').innerText();
  assert.deepEqual(fs.readFileSync(/kept as (.*)\.$/.exec(message)?.[1] ?? assert.fail(message)), chosenPage);
});

test('replacing in a closed file, which gives no time to read it anew, keeps its letters', async () => {
  await code.run('Notifications: Clear All Notifications');
  await code.run('Search: Replace in Files');
  await code.page.locator('.search-view .search-container textarea').fill('Bauernhof');
  await code.page.locator('.search-view .replace-container textarea').fill('Land');
  await code.page.locator('.search-view .filematch', { hasText: 'replaced.html' }).waitFor();
  await code.press('Control+Alt+Enter');
  await code.page.getByRole('dialog').getByRole('button', { name: 'Replace' }).click();
  await code.expectBytes('replaced.html', latin1('<p>Land: Grüße</p>\n<p>süß</p>\n'));
  await code.run('View: Show Explorer');
});

test('the offer is made once', async () => {
  await code.page.reload();
  await code.page.getByRole('treeitem').first().waitFor();
  await code.expectServer();
  await openAs('ascii.hei', 'Windows 1252');
  assert.equal(await code.notification('This site is stored as').count(), 0);
});
