// The pane as a browser. Two test files run this, since the ways differ with the origin that the pane gets.

import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { club } from '../preview/club';
import { until } from './until';
import { useWorkbench, type Workbench } from './workbench';

/** Answers the dialog that `cause` brings up, and returns its text. With null, it cancels. */
export type Answering = (code: Workbench, cause: () => Promise<void>, answer: string | null) => Promise<string>;

export function testBrowsing(name: string, separateOrigin: boolean, answering: Answering): Workbench {
  const code = useWorkbench(name, { site: path.join(import.meta.dirname, 'site'), files: club, separateOrigin });
  const menu = () => code.site.frameLocator('[name=menu]');
  const main = () => code.site.frameLocator('[name=main]');
  const follow = (link: string) => menu().getByRole('link', { name: link, exact: true }).click();

  test('typing goes on beside a page that grabs the focus', async () => {
    await code.open('search.hei');
    await code.page.getByRole('button', { name: 'Open Preview to the Side' }).click();
    await code.site.getByRole('heading', { name: 'Search' }).waitFor();
    await code.place('<H1>Search|</H1>');
    // Each letter changes a script, so the page loads anew and grabs again.
    let typed = 'Search';
    for (const letter of 'Hallo') {
      await code.type(letter);
      typed += letter;
      await code.site.getByRole('heading', { name: typed }).waitFor();
      await code.site.locator('heitml-preview .status', { hasText: 'ms' }).waitFor();
    }
    await code.expectText('SearchHallo');
  });

  test('a menu steers the other frame', async () => {
    await code.open('club.hei');
    const steps = { Catches: 'Catches', 'By parent': 'Welcome 1', 'By top': 'Welcome 2', Leave: 'Leave the club' };
    for (const [link, heading] of Object.entries(steps)) {
      await follow(link);
      await main().getByRole('heading', { name: heading }).waitFor();
    }
  });

  test('a form is sent once it is confirmed', async () => {
    const send = () => main().getByRole('button', { name: 'Send' }).click();
    assert.match(await answering(code, send, null), /Really leave\?/);
    await main().getByRole('heading', { name: 'Leave the club' }).waitFor();
    await answering(code, send, '');
    await main().getByRole('heading', { name: 'Thank you, Kim' }).waitFor();
  });

  test('Back returns from a text file, where shortcuts still work', async () => {
    await follow('Rules alone');
    for (const key of ['Control+p', 'F1']) {
      await code.site.getByText('No dynamite.').click();
      await code.press(key);
      await code.page.locator('.quick-input-box input').waitFor();
      await code.press('Escape');
      await code.page.locator('.quick-input-box input').waitFor({ state: 'hidden' });
    }
    await code.browser.getByRole('button', { name: 'Back' }).click();
    await main().getByRole('heading', { name: 'Thank you, Kim' }).waitFor();
  });

  test('a link to another site goes to the browser', async () => {
    await follow('Association');
    const dialog = code.page.locator('.monaco-dialog-box', { hasText: 'http://example.org/fish?a=1%262' });
    await dialog.getByRole('button', { name: 'Cancel' }).click();
  });

  test('a new window lies over the page', async () => {
    await follow('Map');
    await code.browser.frameLocator('.popup iframe').getByText('The pond').waitFor();
    await until(async () => assert.equal(await code.browser.getByLabel('Address').inputValue(), '/map.hei'));
  });
  return code;
}
