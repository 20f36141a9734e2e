import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { until } from './until';
import { useWorkbench } from './workbench';

// A test that edits has a file of its own.
const code = useWorkbench('editing', {
  site: path.join(import.meta.dirname, 'site'),
  files: {
    'typo.hei': '<let total = 3>\n<p><? total></p>\n',
    'dated.hei': '<include date.hei>\n<? month()>\n',
    'complete.hei': '<include layout.hei>\n',
    'messy.hei': '<let  n=1>\n<if n==1>\n<p>one</p>\n</if>\n',
    'latin1.hei': Buffer.from('<let  s="Grüße">\r\n<p><? s> aus Köln, schöne Äpfel</p>\r\n', 'latin1'),
    'unopened.hei': Buffer.from('<include layout.hei>\r\n<p>Grüße</p><plant "Möhre" 1>\r\n', 'latin1'),
    'override.hei': '<def menu>Home</def>\n<div><menu></div>\n',
  },
});

test('a file with a mistake opens with its diagnostic', () => code.expectServer());

test('a mistake gets a diagnostic as it is typed, and a quick fix mends it', async () => {
  await code.open('typo.hei');
  await code.place('<? tot|al>');
  await code.type('t');
  await code.errors.waitFor();
  await code.expectHover(/tottal.*undeclared-variable/s);
  await code.press('Escape', 'Control+.');
  await code.page.locator('.action-widget .monaco-list-row.focused', { hasText: /\btotal\b/ }).waitFor();
  await code.press('Enter');
  await code.expectText('<? total>');
  await code.errors.waitFor({ state: 'detached' });
});

test('hover shows the comment of a tag from an include', async () => {
  await code.open('index.hei');
  await code.place('<pla|nt ');
  await code.expectHover('Shows one plant with its price.');
});

test('go to definition jumps into the include', async () => {
  await code.open('index.hei');
  await code.place('<pla|nt ');
  await code.press('F12');
  await code.expectActive('layout.hei');
  const { line, column } = await code.find('<def |plant');
  await code.expectCursor(line, column);
});

test('a user tag named like an HTML element gets the colour of user tags', async () => {
  await code.open('index.hei');
  const userTag = await code.colourOf('plant');
  await code.open('override.hei');
  await until(async () => {
    const call = code.editor.getByText('menu', { exact: true }).last();
    assert.equal(await call.evaluate((span) => getComputedStyle(span).color), userTag);
  });
  assert.notEqual(await code.colourOf('div'), userTag);
});

test('completion offers an environment and inserts its end tag', async () => {
  await code.open('complete.hei');
  await code.press('Control+End');
  await code.type('<layo');
  await code.accept('layout');
  await code.expectText('</layout>');
});

test('Format Document formats', async () => {
  await code.open('messy.hei');
  await code.run('Format Document');
  await code.expectText('<let n = 1>\n<if n == 1>\n  <p>one</p>\n</if>');
});

test('saving leaves the formatting alone, and keeps Latin-1 and CRLF', async () => {
  await code.open('latin1.hei');
  await code.press('Control+End');
  await code.type('.');
  await code.expectSaved('latin1.hei', Buffer.from('<let  s="Grüße">\r\n<p><? s> aus Köln, schöne Äpfel</p>\r\n.', 'latin1'));
});

test('the bundled library opens at a definition', async () => {
  await code.open('dated.hei');
  await code.place('<? mon|th()');
  await code.press('F12');
  await code.expectActive('date.hei');
  await code.expectText('def month');
});

test('the restart command starts a server that works', async () => {
  await code.run('heitml: Restart Language Server');
  await code.run('heitml: Show Output');
  await code.page.locator('.output-view .view-line', { hasText: /Server\sprocess\sexited/ }).waitFor();
  await code.expectServer();
});

test('rename changes a tag in every file, each in its own encoding', async () => {
  await code.open('index.hei');
  await code.place('<pla|nt ');
  await code.rename('shrub');
  await code.expectText('<shrub "Fern"');
  await code.open('layout.hei');
  await code.expectText('<def shrub name price>');
  await until(() => assert.match(code.read('unopened.hei').toString('latin1'), /<p>Grüße<\/p><shrub "Möhre" 1>\r\n/));
});
