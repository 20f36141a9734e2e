// Pages of the 1990s look and behave as they would without the preview.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { connected, eventually, listen, open, pinDocument, shows } from './harness';

const documents = [
  'only text',
  '<!DOCTYPE html>\n<html lang=de>\n<head id=h>\n<title>t</title>\n</head>\n<body>\n<p>x',
  '<!-- first --><!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 3.2 Final//EN">\n<HTML>\n<BODY BGCOLOR=tan><TABLE><TR><TD>x</TABLE>',
  '<HTML>\n<FRAMESET COLS="1,*"></FRAMESET></HTML>',
  '<script>document.write(document.scripts.length, document.all.length)</script>',
];

test('the document is the one that a plain server would give', async (t) => {
  const { page, url } = await open(t, {
    'index.hei': '',
    ...Object.fromEntries(documents.map((text, index) => [`${index}.hei`, text])),
  });
  const { port } = await listen(t, (request, response) => {
    response.setHeader('Content-Type', 'text/html').end(documents[Number(request.url?.slice(1))]);
  });
  const describe = () => {
    const root = document.documentElement.cloneNode(true) as Element;
    root.querySelector(':scope > heitml-preview')?.remove();
    return [document.compatMode, root.outerHTML, document.body.scrollHeight];
  };
  for (const index of documents.keys()) {
    await page.goto(`http://127.0.0.1:${port}/${index}`);
    const plain = await page.evaluate(describe);
    await page.goto(`${url}${index}.hei`);
    await connected(page);
    assert.deepEqual(await page.evaluate(describe), plain);
  }
});

test('the frames of a frameset update, under one toolbar', async (t) => {
  const { site, page } = await open(t, {
    'INDEX.HTM': '<FRAMESET COLS="150,*"><FRAME SRC=menu.hei NAME=menu><FRAME SRC=a.hei NAME=main></FRAMESET>',
    'menu.hei': '<A HREF=/B.HEI TARGET=main>Next</A>',
    'a.hei': '<H1>A</H1>',
    'b.hei': Buffer.from('<H1>Gr\xfc\xdfe</H1>\r\n', 'latin1'),
  });
  const [menu, main] = [page.frame('menu'), page.frame('main')];
  assert.ok(menu && main);
  await menu.click('a');
  await shows(main, 'h1', 'Grüße');
  const sameDocument = await pinDocument(main);

  site.write('b.hei', '<H1><? missing></H1>');
  await page.getByRole('alert').getByText('b.hei:1:8').first().waitFor();
  site.write('b.hei', '<H1>Mended</H1>');
  await shows(main, 'h1', 'Mended');
  site.write(
    'INDEX.HTM',
    '<FRAMESET COLS="250,*"><FRAME SRC=menu.hei NAME=menu><FRAME SRC=a.hei NAME=main></FRAMESET>',
  );
  await eventually(() => menu.evaluate(() => innerWidth), 250);
  await sameDocument();

  assert.equal(await main.getByRole('toolbar').count(), 0);
  await page.getByRole('button', { name: 'HTML' }).click();
  await shows(page, '.source', '<H1>Mended</H1>');
  await page.getByLabel('Frame').selectOption('menu.hei');
  await shows(page, '.source', '<A HREF=/B.HEI TARGET=main>Next</A>');
});

test('a field added to a form that straddles table rows is submitted', async (t) => {
  const text = (more: string) =>
    `<TABLE><FORM><TR><TD><INPUT NAME=a>${more}<INPUT TYPE=submit></TD></TR></FORM></TABLE>`;
  const { site, page } = await open(t, { 'index.hei': text('') });
  await page.fill('[name=a]', '1');
  site.write('index.hei', text('<INPUT NAME=b VALUE=2>'));
  await page.locator('[name=b]').waitFor();
  await connected(page);
  await page.click('body [type=submit]');
  await page.waitForURL('**/?a=1&b=2');
});

test('adding a doctype leaves quirks mode', async (t) => {
  const { site, page } = await open(t, { 'index.hei': '<p>x' });
  site.write('index.hei', '<!doctype html><p>x');
  await eventually(() => page.evaluate(() => document.compatMode), 'CSS1Compat');
});

test("the page's styles and key handlers do not reach the toolbar", async (t) => {
  const { site, page } = await open(t, { 'index.hei': '<body onkeydown="return false"><h1>One</h1>' });
  const box = () => page.getByRole('toolbar').boundingBox();
  const plain = await box();
  site.write(
    'index.hei',
    `<style>* { font: 40px serif !important; margin: 9px !important; letter-spacing: 5px } html { transform: scale(1) }
html > :not(body) { display: none !important }</style><body onkeydown="return false"><h1>Two</h1>`,
  );
  await shows(page, 'h1', 'Two');
  const styled = await box();
  assert.deepEqual([styled?.y, styled?.height], [plain?.y, plain?.height]);
  await page.getByRole('button', { name: 'Fields' }).click();
  await page.getByLabel('Name').pressSequentially('abc');
  assert.equal(await page.getByLabel('Name').inputValue(), 'abc');
});
