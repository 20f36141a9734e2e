// Forms, databases, sessions and the toolbar that reports on them.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { connected, eventually, notes, open, shows } from './harness';

test('a submitted form changes the data once, however the page is edited', async (t) => {
  const { site, page, url } = await open(t, notes);
  await page.fill('[name=note]', 'posted');
  await page.getByRole('button', { name: 'Add' }).click();
  await shows(page, '#notes', 'seeded posted');

  for (const [title, more] of [
    ['Edited', ''],
    ['Loaded anew', '<script>1</script>'],
  ] as const) {
    site.write('index.hei', notes['index.hei'].replace('Notes', title) + more);
    await shows(page, 'h1', title);
    await shows(page, '#notes', 'seeded posted');
  }
  await page.getByRole('button', { name: 'SQL' }).click();
  assert.match(await page.locator('.panel').innerText(), /insert into note values \('posted'\)\s+[\d.]+ ms[^]*2 rows/);
  await page.getByRole('button', { name: 'Effects' }).click();
  assert.match(await page.locator('.panel').innerText(), /owner@example.org.*New note\s+posted\s+recorded/);

  const other = await page.context().newPage();
  await other.goto(url);
  await connected(other);
  await shows(other, '#notes', 'seeded posted');
  await page.getByRole('button', { name: 'Reset data' }).click();
  await shows(page, '#notes', 'seeded');
  await shows(other, '#notes', 'seeded');
});

test('edits to a seed script and to the configuration show', async (t) => {
  const { site, page } = await open(t, notes);
  site.write('seed.sql', notes['seed.sql'].replace('seeded', 'reseeded'));
  await shows(page, '#notes', 'reseeded');
  site.write('heitml.toml', `${notes['heitml.toml']}[preview.fields."index.hei"]\nnote = "preset"\n`);
  await shows(page, '#notes', 'reseeded preset');
  site.write('heitml.toml', 'inclde = []');
  await shows(page, '[role=alert] h2', 'Configuration error');
});

test('an edit does not advance the session', async (t) => {
  const text = (title: string) =>
    `<include ses.hei><session mode="create"><let se.n = default(se.n, 0) + 1><h1>${title} <? se.n></h1><sa "index.hei">Again</sa>`;
  const { site, page } = await open(t, { 'index.hei': text('Visit') });
  await page.getByText('Again').click();
  await shows(page, 'h1', 'Visit 2');
  site.write('index.hei', text('Call'));
  await shows(page, 'h1', 'Call 2');
  await page.getByText('Again').click();
  await shows(page, 'h1', 'Call 3');
  await connected(page);
  await page.getByRole('button', { name: 'Reset data' }).click();
  await shows(page, 'h1', 'Call 1');
  await page.getByText('Again').click();
  await shows(page, 'h1', 'Call 2');
});

test('an upload reaches the page, also after an edit and Back', async (t) => {
  const { site, page } = await open(t, {
    'index.hei':
      '<form method=post enctype=multipart/form-data action=up.hei><input type=file name=f><input type=submit></form>',
    'up.hei': '<h1><? ff.f.filename></h1>',
  });
  await page.setInputFiles('[name=f]', { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('inside') });
  await page.click('body [type=submit]');
  await shows(page, 'h1', 'a.txt');
  await page.goBack();
  site.write('up.hei', '<h1><? ff.f.contents></h1>');
  await page.goForward();
  await shows(page, 'h1', 'inside');
});

test('the form fields are edited by keyboard alone', async (t) => {
  const { page } = await open(t, { 'index.hei': '<h1>Hello <? default(ff.who, "nobody")></h1>' });
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Alt+Shift+H', 'ArrowRight', 'Enter');
  await shows(page, '.source', '<h1>Hello nobody</h1>');
  await press('Escape', 'ArrowLeft', 'Enter');
  await press('w', 'h', 'o', 'Tab', 'A', 'd', 'a', 'Enter');
  await shows(page, 'h1', 'Hello Ada');
  await page.reload();
  await shows(page, 'h1', 'Hello Ada');
  await connected(page);
  await press('Alt+Shift+H', 'Enter', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
  await shows(page, 'h1', 'Hello nobody');
});

test('the guestbook takes an entry', async (t) => {
  const { site, page } = await open(t, new URL('../../examples/guestbook', import.meta.url));
  await page.fill('[name=name]', 'Zoë');
  await page.fill('textarea', 'Greetings from the preview');
  await page.locator('form:has(textarea) [type=submit], form:has(textarea) button').click();
  const entries = () => page.locator('body :text("Greetings from the preview"):not(textarea)').count();
  await eventually(entries, 1);
  site.write('index.hei', `${readFileSync(join(site.root, 'index.hei'), 'utf8')}<p id=edited>Edited`);
  await shows(page, '#edited', 'Edited');
  assert.equal(await entries(), 1);
});
