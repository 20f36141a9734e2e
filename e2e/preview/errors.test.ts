// Errors, and the way from the page to its source without an editor.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, open, shows } from './harness';

const card = '<def card title>\n<h1><? title></h1>\n</def>';

test('the last good page stays under a notice that links to the source', async (t) => {
  const { site, page } = await open(t, { 'index.hei': '<include lib.hei>\n<card "Good">', 'lib.hei': card });
  const notice = page.getByRole('alert');

  site.write('index.hei', '<include lib.hei>\n<if 1 ==>');
  await shows(page, '[role=alert] h2', 'Syntax error');
  await shows(page, 'h1', 'Good');

  site.write('lib.hei', card.replace('<? title>', '<? title / 0>'));
  site.write('index.hei', '<include lib.hei>\n<card 42>');
  await shows(page, '[role=alert] h2', 'Runtime error');
  assert.match(
    await notice.innerText(),
    /zero[^]*<h1><\? title \/ 0><\/h1>[^]*<card> lib.hei:2:\d+\s+title\s+42[^]*page index.hei:2:/,
  );
  await notice.getByRole('button', { name: /index.hei:2/ }).click();
  await eventually(async () => /^index.hei:2:\d/.test(await page.getByRole('status').innerText()), true);
  await page.reload();
  await notice.waitFor();
  await shows(page, 'h1', 'Good');

  site.write('lib.hei', card);
  await shows(page, 'h1', '42');
  assert.equal(await notice.count(), 0);
});

test('a page that is broken from the start shows once it is mended', async (t) => {
  const { site, page } = await open(t, { 'index.hei': '<? missing>' });
  await page.getByRole('alert').waitFor();
  site.write('index.hei', '<!doctype html><h1>Mended</h1>');
  await shows(page, 'h1', 'Mended');
});

test('an endless loop gets a notice', async (t) => {
  const { site, page } = await open(t, { 'index.hei': '<h1>Good</h1>' });
  site.write('index.hei', '<h1>Bad</h1>\n<while true></while>');
  await shows(page, '[role=alert] h2', 'Page stopped');
  await shows(page, 'h1', 'Good');
  site.write('index.hei', '<h1>Mended</h1>');
  await shows(page, 'h1', 'Mended');
});

test('Alt-click finds the source, in tables and attributes too, and does nothing else', async (t) => {
  const { page, url } = await open(t, {
    'index.hei': `<include lib.hei><card "Tïtle">
<table><b>stray</b><tr><td><? 6 * 7></td>
  <td><a href="other.hei?<? 1>">link</a></td></tr></table>
<font size=1><font size=1><font size=1><font size=1><p>é
<p><img width=<? 20> height=20 alt=""><input disabled>
<script>document.write("<hr>")</script>
<pre>
first
  <i>second</i></pre>`,
    'lib.hei': card,
  });
  const expected = [
    ['h1', 'lib.hei:2:6'],
    ['body b', 'index.hei:2:11'],
    ['td', 'index.hei:2:29'],
    ['a', 'index.hei:3:33'],
    ['img', 'index.hei:5:4'],
    ['body input', 'index.hei:5:39'],
    ['i', 'index.hei:9:6'],
  ] as const;
  for (const [selector, place] of expected) {
    await page
      .locator(selector)
      .first()
      .click({ modifiers: ['Alt'], position: { x: 4, y: 5 }, force: true });
    await eventually(async () => (await page.getByRole('status').innerText()).split(' ')[0], place);
  }
  assert.equal(page.url(), url);
});
