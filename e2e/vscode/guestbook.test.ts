import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { useWorkbench } from './workbench';

const code = useWorkbench('guestbook', { site: path.join(import.meta.dirname, '../../examples/guestbook') });

const message = 'The view is worth every step.';
const entry = () => code.site.locator('.entries .message', { hasText: message });

test('the key opens the guestbook, and an entry is submitted', async () => {
  await code.open('index.hei');
  await code.press('Control+k', 'v');
  await code.site.getByLabel('Name').fill('Marit');
  await code.site.getByLabel('Message').fill(message);
  await code.site.getByRole('button', { name: 'Add my entry' }).click();
  await code.site.getByText('Thank you, Marit').waitFor();
  await entry().waitFor();
});

test('typing in the source keeps the form input and does not repeat the entry', async () => {
  await code.site.getByLabel('From (optional)').fill('Tromsø');
  await code.open('index.hei');
  await code.place('Gull Rock| Lighthouse');
  await code.type(' North');
  await code.site.getByRole('heading', { name: 'Gull Rock North Lighthouse' }).waitFor();
  assert.equal(await entry().count(), 1);
  assert.equal(await code.site.getByLabel('From (optional)').inputValue(), 'Tromsø');
});

test('Alt-click on the entry goes back to the source that printed it', async () => {
  await entry().click({ modifiers: ['Alt'], position: { x: 8, y: 8 } });
  await code.expectActive('entries.hei');
  const lines = code.read('parts/entries.hei').toString().split('\n');
  await code.expectCursor(lines.findIndex((line) => line.includes('<? entry.message>')) + 1);
});
