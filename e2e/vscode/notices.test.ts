// From each notice to a working page, by its button.

import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { fromEnvironment } from './code-server';
import { until } from './until';
import { useWorkbench } from './workbench';

const code = useWorkbench('notices', {
  site: path.join(import.meta.dirname, 'site'),
  files: {
    'members.hei': '<include boxes.hei>\n<h1>Members</h1><crest>\n<box "Board"><p>Kim<p>Lee</box>\n<p>Imprint',
    'inc/boxes.hei': '<def crest></def><defenv box title><h2><? title></h2><defbody></defenv>',
    'catches.hei': '<h1>Catches</h1>\n<dbquery c>select fish from haul<dbrow><p><? c.fish><dbempty><p>None yet</dbquery>',
    'backup/club.sql': "create table haul (fish text);\ninsert into haul values ('Pike');\n",
    'prizes.hei': '<h1>Prizes</h1>\n<dbquery p>select title from prize<dbrow><p><? p.title><dbempty><p>No prizes</dbquery>',
    'thanks.hei': '<h1>Thank you, <? ff.name></h1>',
    'fees.hei': '<h1>Fees</h1>\n<p>Each pays <? 120 / 0> EUR',
  },
});

const notice = () => code.site.getByRole('alert');
const surface = () => notice().evaluate((box) => getComputedStyle(box).backgroundColor);
const offer = (name: RegExp) => code.site.frameLocator('.offers').getByRole('button', { name });

/** Keeps a picture of the notice, since each test ends without it. */
async function photograph(name: string): Promise<void> {
  await code.page.screenshot({ path: path.join(fromEnvironment('RESULTS'), 'notices', `${name}.png`) });
}

test('a missing include: its folder is added', async () => {
  await code.open('members.hei');
  await code.page.getByRole('button', { name: 'Open Preview to the Side' }).click();
  await code.site.getByText('Imprint').waitFor();
  await offer(/inc to heitml.toml/).waitFor();
  assert.equal(await surface(), 'rgb(32, 32, 32)');
  await photograph('include');
  await offer(/inc to heitml.toml/).click();
  await code.site.getByRole('heading', { name: 'Board' }).waitFor();
  await notice().waitFor({ state: 'detached' });
});

test('a missing form field: it is filled in', async () => {
  await code.open('thanks.hei');
  await code.site.getByRole('button', { name: 'Fill in the fields' }).click({ trial: true });
  await photograph('field');
  await code.site.getByRole('button', { name: 'Fill in the fields' }).click();
  await code.type('Kim');
  await code.press('Enter');
  await code.site.getByRole('heading', { name: 'Thank you, Kim' }).waitFor();
});

test('the notice takes a light theme, and the page stays as it is', async () => {
  await code.open('catches.hei');
  await offer(/club.sql/).waitFor();
  assert.ok(await code.site.locator('html').evaluate(() => matchMedia('(prefers-color-scheme: light)').matches));
  await code.run('Preferences: Toggle between Light/Dark Themes');
  await until(async () => assert.equal(await surface(), 'rgb(248, 248, 248)'));
  await code.page.setViewportSize({ width: 900, height: 640 });
});

test('missing tables: a dump is used, and the rest is drafted', async () => {
  await code.site.getByText('None yet').waitFor();
  await offer(/club.sql.*draft/).click({ trial: true });
  await photograph('table');
  await offer(/club.sql.*draft/).click();
  await code.site.getByText('Pike').waitFor();
  await code.open('prizes.hei');
  await code.site.getByText('No prizes').waitFor();
  await code.site.locator('heitml-preview .status', { hasText: 'ms' }).waitFor();
});

test('any other error: its source is shown', async () => {
  await code.open('fees.hei');
  await code.site.locator('body').getByText('Each pays').waitFor();
  await code.site.getByRole('button', { name: 'Show the source' }).click({ trial: true });
  await photograph('error');
  await code.site.getByRole('button', { name: 'Show the source' }).click();
  await code.expectCursor(2);
  await code.expectActive('fees.hei');
  await code.press('End', ...Array<string>(5).fill('ArrowLeft'), 'Backspace', '4');
  await code.site.getByText('Each pays 30 EUR').waitFor();
});
