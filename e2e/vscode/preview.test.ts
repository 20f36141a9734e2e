import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { until } from './until';
import { useWorkbench } from './workbench';

// The tests go on with the pane that the first one opens.
const code = useWorkbench('preview', { site: path.join(import.meta.dirname, 'site') });

const scrollY = () => code.site.locator('html').evaluate(() => window.scrollY);

test('the title-bar button opens the preview beside the editor', async () => {
  await code.open('index.hei');
  await code.page.getByRole('button', { name: 'Open Preview to the Side' }).click();
  await code.site.getByText('Fern: 8 EUR').waitFor();
  await code.expectActive('index.hei');
});

test('Alt-click jumps to the source in an include, beside the preview', async () => {
  await code.site.getByText('Fern: 8 EUR').click({ modifiers: ['Alt'], position: { x: 8, y: 8 } });
  await code.expectActive('layout.hei');
  await code.expectCursor((await code.find('|<p class="plant">')).line);
  assert.ok(await code.site.getByText('In stock: 12').isVisible());
});

test('the preview follows the active page', async () => {
  await code.open('long.hei');
  await code.site.getByText('Bed 200').waitFor();
  await code.site.locator('heitml-preview .status', { hasText: 'ms' }).waitFor();
});

test('moving the cursor brings its output into view', async () => {
  await code.place('The end| of');
  await until(async () => assert.ok((await scrollY()) > 1000));
});

test('an unsaved edit changes the page and keeps its scroll position', async () => {
  await code.place('">Bed| <?');
  await code.site.locator('#bed-120').evaluate((bed) => bed.scrollIntoView());
  const before = await scrollY();
  assert.ok(before > 1000);

  await code.type('room');
  await code.site.getByText('Bedroom 120').waitFor();
  assert.equal(await scrollY(), before);
  assert.doesNotMatch(code.read('long.hei').toString(), /Bedroom/);
});

test('an unsaved style sheet shows', async () => {
  await code.open('site.css');
  await code.place('rgb(|0,');
  await code.type('20');
  await until(async () => {
    assert.equal(await code.site.locator('h1').evaluate((heading) => getComputedStyle(heading).color), 'rgb(200, 100, 0)');
  });
});

test('an error shows above the last good page', async () => {
  await code.open('long.hei');
  await code.place('<for n 1 200|>');
  await code.type('/0');
  await code.site.getByText(/by zero/i).first().waitFor();
  assert.ok(await code.site.getByText('Bedroom 120').isVisible());
  await code.press('Backspace', 'Backspace');
  await code.site.getByText(/by zero/i).first().waitFor({ state: 'hidden' });
});

test('the same preview opens in a browser', async () => {
  const [tab] = await Promise.all([code.page.context().waitForEvent('page'), code.run('heitml: Open Preview in Browser')]);
  await tab.getByText('Bedroom 120').waitFor();
  await tab.close();
});

test('the preview comes back after a restart of the server', async () => {
  const frame = code.pane.locator('iframe');
  const before = await frame.getAttribute('src');
  await code.run('heitml: Restart Language Server');
  await until(async () => assert.notEqual(await frame.getAttribute('src', { timeout: 1000 }), before));
  await code.site.getByText('Bedroom 120').waitFor();
});

test('the preview comes back after a reload of the window', async () => {
  await code.run('File: Save All');
  await code.page.locator('.tab.dirty').first().waitFor({ state: 'detached' });
  await Promise.all([code.page.waitForEvent('load'), code.run('Developer: Reload Window')]);
  await code.site.getByText('Bedroom 120').waitFor();
});
