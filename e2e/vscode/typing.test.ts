import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { until } from './until';
import { useWorkbench } from './workbench';

// Each start takes a file of its own.
const drafts = Array.from({ length: 22 }, (_, index) => `draft${index + 10}.hei`);
const code = useWorkbench('typing', {
  site: path.join(import.meta.dirname, 'site'),
  files: Object.fromEntries(drafts.map((name) => [name, ''])),
});

let file = '';

/** Opens a text, with the cursor at the |. */
async function start(marked: string): Promise<void> {
  if (!file) await code.expectServer();
  await code.press('Escape');
  file = drafts.shift() ?? assert.fail('no draft is left');
  code.write(file, marked.replace('|', ''));
  await code.open(file);
  await code.place(marked);
}

const expectTyped = (text: string) => code.expectSaved(file, text);

/** Types until a suggestion is selected. The editor drops a list that keys at a machine's speed have overtaken. */
async function typeFor(label: string, keys: string): Promise<void> {
  await code.type(keys.slice(0, -1));
  await until(async () => {
    await code.type(keys.slice(-1));
    await code.suggestions(label).and(code.page.locator('.focused')).waitFor({ timeout: 3000 }).catch(async (error: unknown) => {
      await code.press('Backspace', 'Escape');
      throw error;
    });
  });
}

test('Enter in SQL is a new line', async () => {
  await start('<dbquery row>\n  |\n<dbrow></dbquery>');
  await typeFor('title', 'select name, title');
  await code.press('Enter');
  await code.type('1');
  await expectTyped('<dbquery row>\n  select name, title\n  1\n<dbrow></dbquery>');
});

test('Enter in prose is a new line, also after a tag was completed', async () => {
  await start('<br>|');
  await typeFor('hr', '<hr');
  await typeFor('mail', '>send us mail');
  await code.press('Enter');
  await code.type('1');
  await expectTyped('<br><hr>send us mail\n1');
});

test('Tab accepts in prose, and so does Enter after an arrow key', async () => {
  await start('<br>|');
  await typeFor('dbupdate', 'dbupd');
  await code.press('Tab');
  await code.expectText('insert into');
  await start('<br>|');
  await typeFor('defenv', 'defe');
  await code.press('Backspace');
  await code.suggestions('def').waitFor();
  await code.press('ArrowDown', 'Enter');
  await code.expectText('</def');
});

test('Enter accepts in a tag, and keeps the word after the cursor', async () => {
  await start('<def price>1</def><p>|Each pot</p>');
  await typeFor('price', '<pric');
  await code.press('Enter');
  await expectTyped('<def price>1</def><p><price>Each pot</p>');
});

test('an HTML completion keeps the word after the cursor', async () => {
  await start('<p>|Each pot</p>');
  await typeFor('strong', '<stron');
  await code.press('Enter');
  await expectTyped('<p><strongEach pot</p>');
});

test('a half-typed tag has completions', async () => {
  await start('<let total = 1>\n|\n<p>text</p>');
  await typeFor('total', '<? tot');
  await code.press('Enter');
  await code.type('>');
  await expectTyped('<let total = 1>\n<? total>\n<p>text</p>');
});

test('no suggestion shows twice', async () => {
  for (const [keys, label] of [['<men', 'menu'], ['<tabl', 'table'], ['<whil', 'while'], ['<td colsp', 'colspan'], ['<div>x</di', '/div']] as const) {
    await start('<def menu>Home</def>\n|');
    await code.page.keyboard.insertText(keys);
    await code.press('Control+Space');
    await code.suggestions(label).first().waitFor();
    assert.equal(await code.suggestions(label).count(), 1, keys);
  }
});

test('HTML completion follows the letter case of the file', async () => {
  await start('<TABLE BORDER><TR>|</TR></TABLE>');
  await typeFor('TD', '<td');
  await code.press('Enter');
  await typeFor('COLSPAN', ' colsp');
  await code.press('Enter');
  await code.type('2');
  await expectTyped('<TABLE BORDER><TR><TD COLSPAN="2"</TR></TABLE>');
});

test('CSS completes in a style sheet', async () => {
  await start('<style>\nh2 { color: <? "red">; | }\n</style>');
  await typeFor('font-weight', 'font-wei');
  await code.press('Enter');
  await code.accept('bold');
  await expectTyped('<style>\nh2 { color: <? "red">; font-weight: bold; }\n</style>');
});

test('a quote closes in an attribute', async () => {
  await start('<img |>');
  await code.type('alt="');
  await code.expectText('<img alt="">');
  await code.type('1" title=\'');
  await expectTyped('<img alt="1" title=\'\'>');
});

test('Enter indents as the formatter would', async () => {
  await start('<include layout.hei>\n<layout "T">|\n  <ul>\n    <li>one\n  </ul>\n</layout>');
  await code.press('Enter');
  await code.expectCursor(3, 3);
  await code.type('1');
  await code.place('<li>one|');
  await code.press('Enter');
  await code.expectCursor(6, 7);
  await code.type('2');
  await expectTyped('<include layout.hei>\n<layout "T">\n  1\n  <ul>\n    <li>one\n      2\n  </ul>\n</layout>');
});

test('an end tag typed in full replaces the inserted one', async () => {
  await start('<br>|');
  await code.type('<if true>');
  await code.expectText('<if true></if>');
  await code.type('1</if>2');
  await expectTyped('<br><if true>1</if>2');
});

test('the same holds on a line of its own', async () => {
  await start('<br>\n|');
  await code.type('<if true>');
  await code.expectText('<if true></if>');
  await code.press('Enter');
  await code.type('1\n</if>');
  await expectTyped('<br>\n<if true>\n  1\n</if>');
});

test('an end tag typed on after its name was inserted is not doubled', async () => {
  await start('<if true>1|');
  await code.type('</');
  await code.expectText('1</if>');
  await code.type('if>2');
  await expectTyped('<if true>1</if>2');
});
