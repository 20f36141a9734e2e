// The preview of the language server: unsaved text, the cursor, and an editor's pane.

import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import type { Frame, Page } from 'playwright-core';
import { Editor } from './editor';
import { connected, eventually, lines, listen, newTab, notes, pinDocument, shows, Site, startProxy } from './harness';

/** The text under each highlight. */
function highlighted(page: Page): Promise<string[]> {
  return page.locator('.highlight').evaluateAll((boxes) =>
    boxes.map((box) => {
      const { left, top, width, height } = box.getBoundingClientRect();
      return document.elementFromPoint(left + width / 2, top + height / 2)?.textContent ?? '';
    }),
  );
}

test('the cursor highlights its output, and scrolls only if that is out of view', async (t) => {
  const text = `<include lib.hei>\n${lines(100)}<table><row "a"><row "b"></table>`;
  const lib = '<def row name><tr><td><? name></td></tr></def>';
  const page = await newTab(t);
  const editor = await Editor.start(t, new Site(t, { 'index.hei': '', 'lib.hei': lib }));
  await editor.open('index.hei', text);
  await editor.open('lib.hei', lib);
  await page.goto(await editor.preview('lib.hei'));
  await connected(page);
  const scrolled = () => page.evaluate(() => scrollY);

  await editor.moveCursor('index.hei', { line: 11, character: 5 });
  await eventually(() => highlighted(page), ['line 10']);
  assert.equal(await scrolled(), 0);
  await editor.moveCursor('lib.hei', { line: 0, character: lib.indexOf('? name') });
  await eventually(() => highlighted(page), ['a', 'b']);
  const atTable = await scrolled();
  await editor.moveCursor('index.hei', { line: 101, character: 18 });
  await eventually(() => highlighted(page), ['b']);

  await editor.type('index.hei', { line: 1, character: 3 }, 'first ');
  await editor.moveCursor('index.hei', { line: 1, character: 9 });
  await shows(page, 'p', 'first line 0');
  await page.getByText('b', { exact: true }).click({ modifiers: ['Alt'] });
  await eventually(() => editor.shown, [`lib.hei:0:${lib.indexOf('? name')}`]);
  assert.equal(await scrolled(), atTable);
});

test('a move of the cursor that is reported twice still scrolls', async (t) => {
  const page = await newTab(t);
  const editor = await Editor.start(t, new Site(t, { 'index.hei': lines(100) }));
  // Holds back the source map until both highlights have arrived.
  let highlights = 0;
  await page.routeWebSocket(/socket/, (client) => {
    const held: (string | Buffer)[] = [];
    client.connectToServer().onMessage((message) => {
      if (message.includes('"marked"')) held.push(message);
      else client.send(message);
      if (message.includes('"highlight"')) highlights++;
      if (highlights === 2) for (const marked of held.splice(0)) client.send(marked);
    });
  });
  await page.goto(await editor.preview('index.hei'));
  await connected(page);
  for (const count of [1, 2]) {
    await editor.moveCursor('index.hei', { line: 99, character: 5 });
    await eventually(() => highlights, count);
  }
  await eventually(() => highlighted(page), ['line 99']);
});

/** Frames a URL from another site, as an editor's pane does. */
async function showInPane(t: TestContext, page: Page, url: string): Promise<Frame> {
  const { port } = await listen(t, (_, response) => {
    response
      .setHeader('Content-Type', 'text/html')
      .end(`<iframe name=pane width=800 height=500 src="${url}"></iframe>`);
  });
  await page.goto(`http://localhost:${port}/`);
  const pane = page.frame('pane');
  assert.ok(pane);
  await connected(pane);
  return pane;
}

for (const proxied of [false, true]) {
  test(`the site works in a pane ${proxied ? 'behind a proxy' : 'on this machine'}`, async (t) => {
    const text = `${notes['index.hei']}<link rel=stylesheet href=/site.css>`;
    const other = `<h1>Other</h1><button onclick="location = '/index.hei'">Back</button>`;
    const page = await newTab(t);
    const editor = await Editor.start(t, new Site(t, { ...notes, 'site.css': '', 'other.hei': other }));
    await editor.open('index.hei', text);
    const { origin, port } = new URL(await editor.preview('index.hei'));
    const external = proxied ? await startProxy(t, Number(port)) : origin;
    const pane = await showInPane(t, page, await editor.preview('index.hei', external));

    await pane.fill('[name=note]', 'posted');
    await pane.getByRole('button', { name: 'Add' }).click();
    await shows(pane, '#notes', 'seeded posted');
    await connected(pane);
    const sameDocument = await pinDocument(pane);
    await editor.activate('index.hei');
    await editor.type('index.hei', { line: 0, character: 4 }, 'My ');
    await shows(pane, 'h1', 'My Notes');
    await editor.open('site.css', 'h1 { text-transform: uppercase }', 'css');
    await shows(pane, 'h1', 'MY NOTES');
    await pane.click('h1', { modifiers: ['Alt'], position: { x: 5, y: 15 } });
    await eventually(() => editor.shown, ['index.hei:0:4']);
    await sameDocument();

    await editor.type('index.hei', { line: 0, character: 4 }, '<script>document.write("All ")</script>');
    await shows(pane, 'h1', 'ALL MY NOTES');
    await connected(pane);
    await editor.activate('other.hei');
    await pane.getByRole('button', { name: 'Back' }).click();
    await shows(pane, '#notes', 'seeded posted');
  });
}
