// The pane, in a frame of another site that is sandboxed as an editor's is.

import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import type { FrameLocator } from 'playwright-core';
import { club } from './club';
import { Editor } from './editor';
import { eventually, type Files, listen, newTab, notes, Site, startProxy } from './harness';

interface Message {
  type: string;
  url?: string;
  key?: { key: string };
}

async function openPane(t: TestContext, first: string, files: Files = club, proxied = false) {
  const page = await newTab(t);
  const editor = await Editor.start(t, new Site(t, files));
  const { origin, port: sitePort } = new URL(await editor.preview(first));
  const url = await editor.preview(first, proxied ? await startProxy(t, Number(sitePort)) : origin);
  const { port } = await listen(t, (_, response) => {
    response.setHeader('Content-Type', 'text/html').end(`<textarea autofocus></textarea><br>
<script>const messages = []; onmessage = ({ data }) => messages.push(data)</script>
<iframe width=800 height=500 sandbox="allow-scripts allow-same-origin allow-forms" src="${url}&pane"></iframe>`);
  });
  await page.goto(`http://localhost:${port}/`);
  const pane = page.frameLocator('iframe');
  const site = pane.frameLocator('iframe[title=Page]');
  return {
    page,
    editor,
    pane,
    site,
    menu: site.frameLocator('[name=menu]'),
    main: site.frameLocator('[name=main]'),
    popup: pane.frameLocator('.popup iframe'),
    press: (name: string) => pane.getByRole('button', { name, exact: true }).click(),
    messages: async (type: string) => (await page.evaluate<Message[]>('messages')).filter((each) => each.type === type),
  };
}

function heads(frame: FrameLocator, text: string): Promise<void> {
  return frame.getByRole('heading', { name: text, exact: true }).waitFor();
}

function follow(frame: FrameLocator, name: string): Promise<void> {
  return frame.getByRole('link', { name, exact: true }).click();
}

for (const proxied of [false, true]) {
  test(`a menu steers its neighbour, and Back and Forward retrace it${proxied ? ', behind a proxy' : ''}`, async (t) => {
    const { pane, site, menu, main, press } = await openPane(t, 'club.hei', club, proxied);
    const steps = { Catches: 'Catches', 'By parent': 'Welcome 1', 'By top': 'Welcome 2', 'By document': 'Welcome 3' };
    await heads(main, 'Welcome');
    assert.ok(await pane.getByRole('button', { name: 'Back' }).isDisabled());
    for (const [link, heading] of Object.entries(steps)) {
      await follow(menu, link);
      await heads(main, heading);
    }
    await menu.locator('[name=name]').fill('Jörg');
    await menu.getByRole('button', { name: 'Join' }).click();
    await heads(main, 'Thank you, Jörg');
    await follow(menu, 'Rules');
    await main.getByText('No dynamite.').waitFor();
    await press('Back');
    await heads(main, 'Thank you, Jörg');
    await press('Forward');
    await main.getByText('No dynamite.').waitFor();

    await follow(menu, 'Rules alone');
    await site.getByText('No dynamite.').waitFor();
    await eventually(() => pane.getByLabel('Address').inputValue(), '/rules.txt');
    await press('Back');
    await main.getByText('No dynamite.').waitFor();
    await pane.getByLabel('Address').fill('/welcome.hei?n=9');
    await pane.getByLabel('Address').press('Enter');
    await heads(site, 'Welcome 9');
  });
}

test('new windows lie over the page, and other sites go to the browser', async (t) => {
  const writer = `<button onclick="w = window.open('', 'w'); w.document.write('<h1>Written</h1><a href=javascript:close()>Shut</a>'); w.document.close()">Write</button>
<button onclick="location = 'http://example.org/moved'">Move</button>`;
  const { pane, menu, main, popup, press, messages } = await openPane(t, 'club.hei', { ...club, 'welcome.hei': writer });
  const closed = () => pane.locator('.popup').waitFor({ state: 'detached' });
  await main.getByRole('button', { name: 'Write' }).click();
  await heads(popup, 'Written');
  await follow(popup, 'Shut');
  await closed();
  await main.getByRole('button', { name: 'Move' }).click();
  await follow(menu, 'Association');
  const opened = async () => (await messages('open')).map(({ url }) => url);
  await eventually(opened, ['http://example.org/moved', 'http://example.org/fish?a=1%262']);

  await follow(menu, 'Print view');
  await heads(popup, 'Catches');
  await press('Back');
  await closed();
  await follow(menu, 'Map');
  await follow(popup, 'Done');
  await closed();
  await heads(main, 'Catches');
});

test('dialogs wait for the answer of the editor', async (t) => {
  const { editor, site } = await openPane(t, 'leave.hei');
  editor.answers.push('', 'carbon', null, '');
  await site.getByRole('button', { name: 'Ask' }).click();
  await site.getByRole('button', { name: 'Rod: carbon' }).waitFor();
  await site.getByRole('button', { name: 'Send' }).click();
  await site.getByRole('button', { name: 'Send' }).click();
  await heads(site, 'Thank you, Kim');
  assert.deepEqual(editor.asked, ['alert Hello', 'prompt Which rod? cane', 'confirm Really leave?', 'confirm Really leave?']);
});

test('a page that loads beside the user takes no keyboard, also with a dialog', async (t) => {
  const asking = `<script>document.write('<h1>Hello ' + prompt('Name?') + '</h1>')</script>`;
  const { page, editor, pane, site, press } = await openPane(t, 'search.hei', { ...club, 'asking.hei': asking });
  await heads(site, 'Search');
  await site.locator('heitml-preview .status', { hasText: 'ms' }).waitFor();
  await page.keyboard.type('Hallo');
  assert.equal(await page.locator('textarea').inputValue(), 'Hallo');

  await editor.activate('asking.hei');
  await pane.getByText('The page asks: Name?').waitFor();
  assert.deepEqual(editor.asked, []);
  editor.answers.push('Kim');
  await press('Reload and answer');
  await heads(site, 'Hello Kim');
  await page.locator('textarea').click();
  await editor.open('asking.hei', asking.replace('Hello', 'Bye'));
  await heads(site, 'Bye Kim');
});

test('on a text file, shortcuts reach the editor and the pane follows it', async (t) => {
  const { page, editor, site, menu, messages } = await openPane(t, 'club.hei');
  await follow(menu, 'Rules alone');
  await site.getByText('No dynamite.').click();
  for (const key of ['x', 'Control+a', 'Control+p', 'F1', 'Control+k', 'v', 'v']) await page.keyboard.press(key);
  await eventually(async () => (await messages('key')).map(({ key }) => key?.key), ['p', 'F1', 'k', 'v']);
  await editor.activate('catches.hei');
  await heads(site, 'Catches');
});

test('Reload sends no form twice, and a width narrows the page', async (t) => {
  const { pane, site, press } = await openPane(t, 'index.hei', notes);
  await site.locator('[name=note]').fill('once');
  await site.getByRole('button', { name: 'Add' }).click();
  await site.getByText('seeded once').waitFor();
  const loaded = () => site.locator('html').evaluate(() => performance.timeOrigin);
  const before = await loaded();
  await press('Reload');
  await eventually(async () => (await loaded()) > before, true);
  assert.equal((await site.locator('#notes').innerText()).trim(), 'seeded once');
  for (const width of [375, 1280]) {
    await pane.getByLabel('Width').selectOption(`${width} px`);
    await eventually(() => site.locator('html').evaluate(() => innerWidth), width);
  }
});
