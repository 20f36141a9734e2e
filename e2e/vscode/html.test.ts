import assert from 'node:assert/strict';
import path from 'node:path';
import { beforeEach, test } from 'node:test';
import { useWorkbench } from './workbench';

const start = '<include layout.hei>\n';
const code = useWorkbench('html', {
  site: path.join(import.meta.dirname, 'site'),
  files: { 'blank.hei': start },
});

beforeEach(async () => {
  await code.expectServer();
  await code.open('blank.hei');
  await code.run('File: Revert File');
  await code.page.locator('.tab.dirty').waitFor({ state: 'detached' });
  await code.moveTo(2, 1);
});

test('HTML completion offers elements, and attributes behind code', async () => {
  await code.type('<textar');
  await code.accept('textarea');
  await code.type(' id=<? 1> placeh');
  await code.accept('placeholder');
  await code.expectText('<textarea id=<? 1> placeholder=""');
});

test('HTML hover explains an element', async () => {
  await code.type('<hr');
  await code.press('Escape');
  await code.type('>');
  await code.place('<h|r>');
  await code.expectHover('thematic break');
});

test('> closes an element, a block and an environment', async () => {
  await code.type('<layout "T">');
  await code.expectText('<layout "T"></layout>');
  await code.type('<if 1<2>');
  await code.expectText('<if 1<2></if></layout>');
  await code.type('<div>');
  await code.expectText('<div></div></if></layout>');
});

test('</ is completed with the block that is open', async () => {
  await code.page.keyboard.insertText('<div><while false>text');
  await code.type('</');
  await code.expectText('text</while>');
});

test('Enter between two tags indents', async () => {
  await code.type('<for i 1 3>');
  await code.expectText('</for>');
  await code.press('Enter');
  await code.type('1');
  assert.match(await code.expectText('1\n</for>'), /<for i 1 3>\n +1\n/);
});

test('Emmet expands an abbreviation', async () => {
  await code.type('ul>li*2');
  await code.accept('ul>li*2', 'Emmet');
  assert.match(await code.expectText('</ul>'), /<ul>\s+<li><\/li>\s+<li><\/li>\s+<\/ul>/);
});

test('a snippet inserts a query', async () => {
  await code.type('dbquer');
  await code.accept('dbquery', 'Query');
  await code.expectText('<dbempty>');
});

test('toggling a comment uses the comment that stops tags from running', async () => {
  await code.press('ArrowUp', 'Control+/');
  await code.expectText(`// ${start}`);
});
