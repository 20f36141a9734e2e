// Edits show in place, and what the reader did to the page survives them.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { connected, eventually, lines, open, pinDocument, shows, startPreview } from './harness';

const form = `<form><input name=who value=nobody><textarea name=text></textarea><input type=checkbox name=ok>
<select name=size><option>S<option>M</select></form>`;

test('an edit keeps the scroll position, the focus and typed input', async (t) => {
  const { site, page } = await open(t, {
    'index.hei': `<include top.hei>${lines(40)}${form}${lines(40)}`,
    'top.hei': '<h1>One</h1>',
  });
  await page.check('[name=ok]');
  await page.selectOption('[name=size]', 'M');
  await page.fill('[name=text]', 'a text');
  await page.fill('[name=who]', 'Ada');
  await page.keyboard.press('ArrowLeft');
  await page.evaluate(() => scrollTo(0, 1111));
  const sameDocument = await pinDocument(page);
  const state = () =>
    page.evaluate(() => {
      const focused = document.activeElement as HTMLInputElement;
      return [
        scrollY,
        focused.name,
        focused.selectionStart,
        ([...new FormData(focused.form ?? undefined)] as string[][]).join(' '),
      ];
    });

  site.write('top.hei', '<h1>Two</h1>');
  await shows(page, 'h1', 'Two');
  assert.deepEqual(await state(), [1111, 'who', 2, 'who,Ada text,a text ok,on size,M']);

  // A half-typed comment swallows the rest of the page for a moment.
  site.write('top.hei', '<h1>Three</h1><!-- ');
  await eventually(() => page.locator('form').count(), 0);
  site.write(
    'index.hei',
    `<h1>Four</h1><div>${lines(40)}${form.replace('<input', '<input name=first><input')}${lines(40)}`,
  );
  await shows(page, 'h1', 'Four');
  assert.deepEqual(await state(), [1111, 'who', 2, 'first, who,Ada text,a text ok,on size,M']);
  await sameDocument();
});

test('the last edit of a burst shows, on a page with no body', async (t) => {
  const { site, page } = await open(t, { 'index.hei': '' });
  for (let edit = 1; edit <= 60; edit++) {
    site.write('index.hei', `edit <? ${edit}>`);
    await sleep(edit % 7);
  }
  await shows(page, 'body', 'edit 60');
});

test('after any edits the page is what loading it would give', async (t) => {
  const { site, page, url } = await open(t, { 'index.html': '<title>0</title>' });
  const fresh = await page.context().newPage();
  const sameDocument = await pinDocument(page);
  const pieces =
    `<p> </p> <b> </b> <font\tsize=2> <table> <tr> <td> </table> <ul> <li> </ul> <div\tid=a> <div\tid=b> </div> <hr>
    <br\t<x="1"> <body\tbgcolor=tan> <svg><a\txlink:href=x> </svg> <template> </template> <!--c--> one two &amp; <pre>`.split(
      /[ \n]+/,
    );
  let seed = 1;
  const random = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;
  const parts: string[] = [];
  for (let round = 1; round <= 40; round++) {
    for (let edit = 0; edit < 3; edit++) {
      const added = Array.from({ length: random(4) }, () => pieces[random(pieces.length)] ?? '');
      parts.splice(random(parts.length + 1), random(3), ...added);
    }
    site.write('index.html', `<title>${round}</title>${parts.join('\n')}`);
    await eventually(() => page.title(), String(round));
    await fresh.goto(url);
    const body = () => document.body.outerHTML;
    assert.equal(await page.evaluate(body), await fresh.evaluate(body), parts.join(' '));
  }
  await sameDocument();
});

test('what scripts did survives an edit beside it', async (t) => {
  const text = (title: string) => `<h1>${title}</h1><noscript><p>off</noscript>
<script>var Text = "mine", history = []; document.write("<p id=written>written</p>")</script>
<button onclick="this.className = 'pressed'">Press ${title}</button>`;
  const { site, page } = await open(t, { 'index.hei': text('One') });
  await page.click('body button');
  const sameDocument = await pinDocument(page);
  site.write('index.hei', `${text('Two')}<hr>`);
  await shows(page, '.pressed', 'Press Two');
  await shows(page, '#written', 'written');
  await sameDocument();
});

test('a changed script runs, and the page keeps its place and input', async (t) => {
  const text = (word: string) => `<h1><script>const word = "${word}"; document.write(word)</script></h1>
<script src=site.js></script>${lines(40)}${form}${lines(40)}`;
  const { site, page, url } = await open(t, { 'index.hei': text('One'), 'site.js': 'document.title = "first"' });
  await page.fill('[name=who]', 'Ada');
  await page.evaluate(() => scrollTo(0, 1111));
  const state = () => page.evaluate(() => [scrollY, (document.activeElement as HTMLInputElement).value, location.href]);

  site.write('index.hei', text('Two'));
  await shows(page, 'h1', 'Two');
  await eventually(state, [1111, 'Ada', url]);
  site.write('site.js', 'document.title = "second"');
  await eventually(() => page.title(), 'second');
  await eventually(state, [1111, 'Ada', url]);
});

test('style sheets and images change in place, with no unstyled moment', async (t) => {
  const image = (width: number) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="9"/>`;
  const { site, page } = await open(t, {
    'index.hei':
      '<link rel=stylesheet href=/css/a.css><style>@import "css/c.css";</style><h1>Hi</h1><img src=logo.svg>',
    'css/a.css': '@import "b.css"; h1 { width: 100px }',
    'css/b.css': 'h1 { height: 50px }',
    'css/c.css': 'h1 { padding-top: 1px }',
    'logo.svg': image(10),
  });
  const sameDocument = await pinDocument(page);
  const seen = await page.evaluateHandle(() => {
    const sizes = new Set<string>();
    const look = () => {
      const heading = document.querySelector('h1');
      sizes.add(`${heading?.offsetWidth ?? 0}x${heading?.offsetHeight ?? 0}`);
      requestAnimationFrame(look);
    };
    look();
    return sizes;
  });
  const sizes = () => seen.evaluate((set) => [...set].join(' '));
  await page.route('**/*.css*', (route) => sleep(60).then(() => route.continue()));

  site.write('css/a.css', '@import "b.css"; h1 { width: 200px }');
  await eventually(sizes, '100x51 200x51');
  site.write('css/b.css', 'h1 { height: 70px }');
  await eventually(sizes, '100x51 200x51 200x71');
  site.write('css/c.css', 'h1 { padding-top: 5px }');
  await eventually(sizes, '100x51 200x51 200x71 200x75');
  site.write('logo.svg', image(30));
  await eventually(() => page.locator('img').evaluate((img: HTMLImageElement) => img.width), 30);
  await sameDocument();
});

test('a page outlives a restart of the server', async (t) => {
  const { site, page, url, stop } = await open(t, { 'index.hei': '<h1>One</h1>' });
  await stop();
  await shows(page, 'heitml-preview .status', 'Disconnected');
  site.write('index.hei', '<h1>Two</h1>');
  await startPreview(t, site, '-addr', new URL(url).host);
  await shows(page, 'h1', 'Two');
  await connected(page);
  assert.equal(page.url(), url);
});
