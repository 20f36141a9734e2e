// Pages that lack something, and the buttons that supply it.

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { eventually, open, shows } from './harness';

test('the button of a notice adds a folder, and no script of the page can press it', async (t) => {
  const { site, page } = await open(t, {
    'index.hei': '<include boxes.hei><box "News"><p>Inside<p>too</box><h1>After</h1>',
    'lib/boxes.hei': '<defenv box title><h2><? title></h2><defbody></defenv>',
  });
  await shows(page, 'body > section', '<box "News">\n\nInside\n\ntoo');
  await shows(page, 'body > h1', 'After');
  const button = page.frameLocator('.offers').getByRole('button', { name: 'Add the folder lib to heitml.toml' });
  await button.waitFor();

  const reach = await page.locator('.offers').evaluate(async (frame: HTMLIFrameElement) => ({
    document: frame.contentDocument !== null,
    ticket: (await (await fetch(frame.src, { cache: 'force-cache' })).text()).includes('<button'),
  }));
  assert.deepEqual(reach, { document: false, ticket: false });
  assert.ok(!existsSync(join(site.root, 'heitml.toml')));

  await button.click();
  await shows(page, 'body h2', 'News');
  assert.equal(await page.getByRole('alert').count(), 0);
});

test('the notice of a missing field opens the fields that the page reads', async (t) => {
  const { page } = await open(t, { 'index.hei': '<h1>Dear <? ff.name> of <? ff.town></h1>' });
  await shows(page, 'h1', 'Dear');
  await page.getByRole('button', { name: 'Fill in the fields' }).click();
  await page.keyboard.type('Kim');
  await page.getByLabel('Value').last().fill('Ulm');
  await page.keyboard.press('Enter');
  await shows(page, 'h1', 'Dear Kim of Ulm');
});

test('a library and a dump that are copied in are offered without a reload', async (t) => {
  const { site, page } = await open(t, {
    'index.hei': '<include dba.hei><h1><dbquery q>select name from fish<dbrow><? q.name></dbquery></h1>',
  });
  const offers = page.frameLocator('.offers');
  await offers.getByText('No folder of the site has dba.hei').waitFor();
  const entries = await page.evaluate(() => history.length);
  site.write('lib/dba.hei', '');
  site.write('club.sql', "create table fish (name text); insert into fish values ('pike');");
  await offers.getByRole('button', { name: 'Add the folder lib' }).click();
  await offers.getByRole('button', { name: 'Add the folder lib' }).waitFor({ state: 'detached' });
  await offers.getByRole('button', { name: 'Use club.sql' }).click();
  await shows(page, 'h1', 'pike');
  assert.equal(await page.evaluate(() => history.length), entries);
});

test('a missing page and a listing follow the files', async (t) => {
  const { site, page, url } = await open(t, { 'index.hei': 'start', 'files/a.txt': '' });
  await page.goto(`${url}new%20one.hei?n=1`);
  site.write('new one.hei', '<h1>Made <? ff.n></h1>');
  await shows(page, 'h1', 'Made 1');
  await page.goto(`${url}files/`);
  site.write('files/b.hei', '');
  await shows(page, 'body ul', 'b.hei\na.txt');
  site.write('files/index.hei', '<h1>Files</h1>');
  await shows(page, 'h1', 'Files');
  assert.equal(page.url(), `${url}files/`);
});

test('a missing page in a frame leaves the toolbar working, and its link leaves the frameset', async (t) => {
  const { page } = await open(t, { 'index.hei': '<frameset cols="*"><frame name=main src="gone.hei"></frameset>' });
  const link = page.frameLocator('frame').getByRole('link', { name: 'Start page' });
  await link.waitFor();
  await page.getByRole('button', { name: 'HTML', exact: true }).click();
  await page.getByRole('heading', { name: 'HTML source' }).waitFor();
  await page.keyboard.press('Escape');
  await Promise.all([page.waitForEvent('load'), link.click()]);
  await eventually(() => page.frames().length, 2);
});

test('with no editor, the button of an error says that it copies', async (t) => {
  const { page } = await open(t, { 'index.hei': '<? 1/0>' });
  await page.getByRole('button', { name: 'Copy the location' }).click();
  await page.getByRole('status').getByText('index.hei:1:4').waitFor();
});
