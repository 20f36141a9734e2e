// Pages that lack something, and the buttons that supply it.

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { open, shows } from './harness';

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
