import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { Debugging } from './debugging';
import { until } from './until';
import { useWorkbench } from './workbench';

const sum = '<let total = 40>\n<? total>\n';
const code = useWorkbench('debug', {
  site: path.join(import.meta.dirname, '../../examples/guestbook'),
  files: { 'sum.hei': sum, 'wrong.hei': '<if>\n' },
});
const debugging = new Debugging(code);

const message = 'The lamp is lovely at dusk.';
const entries = () => code.site.locator('.entries .message', { hasText: message });

test('F5 debugs unsaved text without a launch.json, and shows values inline', async () => {
  // A window takes no breakpoints until it has read its extensions.
  await code.expectServer();
  await code.open('sum.hei');
  await code.place('40|>');
  await code.type('2');
  await debugging.toggleBreakpoint('<? total>');
  await code.press('F5');
  await debugging.expectStop('sum.hei', 2);
  await debugging.inlineValue('total = 402').first().waitFor();
  await debugging.click('Continue');
  await code.page.locator('.repl', { hasText: '402' }).waitFor();
  await debugging.toolbar.waitFor({ state: 'hidden' });
  assert.equal(code.read('sum.hei').toString(), sum);
});

test('F5 debugs a page that has never been saved', async () => {
  await code.run('File: New Untitled Text File');
  await code.run('Change Language Mode');
  await code.page.locator('.quick-input-box input').fill('heitml');
  await code.page.locator('.quick-input-list .monaco-list-row', { hasText: '(heitml)' }).first().click();
  await code.page.locator('[id="status.editor.mode"]', { hasText: 'heitml' }).waitFor();
  await code.editor.click();
  await code.page.keyboard.insertText('<? 6 * 111>');
  await code.press('F9', 'F5');
  await debugging.expectStop('Untitled-1', 1);
  await debugging.click('Continue');
  await code.page.locator('.repl', { hasText: '666' }).waitFor();
  await debugging.toolbar.waitFor({ state: 'hidden' });
});

test('a form that is submitted in the preview stops at a breakpoint, and steps back', async () => {
  await code.run('View: Show Explorer');
  await code.open('index.hei');
  const line = await debugging.toggleBreakpoint('<signForm form>');
  const { line: lineBefore } = await code.find('|<sign form>');
  await code.press('Control+k', 'v');
  await code.site.getByLabel('Name').fill('Marit');
  await code.site.getByLabel('Message').fill(message);

  await code.run('heitml: Debug the Preview');
  await debugging.expectStop('index.hei', line);
  await debugging.inlineValue('form.sent = false').waitFor();
  await debugging.click('Continue');

  await code.site.getByRole('button', { name: 'Add my entry' }).click();
  await debugging.inlineValue('form.sent = true').waitFor();
  await debugging.variable('Scope ff').click();
  await debugging.variable(/^name, value "Marit"/).first().waitFor();

  await debugging.click('Step Back');
  await debugging.expectStop('index.hei', lineBefore);
  await debugging.click('Continue');
  await debugging.expectStop('index.hei', line);
  await debugging.click('Continue');
  await code.site.getByText('Thank you, Marit').waitFor();
  assert.equal(await entries().count(), 1);
});

test('the command debugs the POST that the preview shows, and does not repeat it', async () => {
  await code.run('heitml: Debug the Preview');
  await debugging.inlineValue('form.sent = true').waitFor();
  await debugging.click('Disconnect');
  await debugging.toolbar.waitFor({ state: 'hidden' });
  assert.equal(await entries().count(), 1);
});

test('hover shows the value from the preview', async () => {
  await code.place('<if form.se|nt');
  await code.expectHover(/In the preview of index\.hei:\s*true/);
  await code.press('Escape');
});

test('what did not run is dimmed, and that follows the preview', async () => {
  const isDimmed = () => code.editor.getByText('sign', { exact: true }).evaluate((span) => getComputedStyle(span).opacity !== '1');
  await code.run('heitml: Toggle Dimming of Skipped Code');
  await code.site.getByLabel('Name').fill('');
  await code.site.getByRole('button', { name: 'Add my entry' }).click();
  await until(async () => assert.ok(await isDimmed()));

  await code.site.getByLabel('Name').fill('Ola');
  await code.site.getByLabel('Message').fill('Windy.');
  await code.site.getByRole('button', { name: 'Add my entry' }).click();
  await until(async () => assert.ok(!(await isDimmed())));
});

test('a breakpoint moves with unsaved text while the debugger is attached', async () => {
  const { line } = await code.find('|<signForm form>');
  await code.run('heitml: Debug the Preview');
  await debugging.expectStop('index.hei', line);
  await debugging.click('Continue');
  await code.place('<let form = readForm()>|');
  await code.press('Enter', 'Enter');
  await code.type('Ahoy');
  await code.site.getByText('Ahoy').waitFor();
  await code.site.getByLabel('Message').fill('Calm.');
  await code.site.getByRole('button', { name: 'Add my entry' }).click();
  await debugging.expectStop('index.hei', line + 2);
  await debugging.click('Disconnect');
  await code.site.locator('.entries .message', { hasText: 'Calm.' }).waitFor();
});

test('a restart of the server ends the session', async () => {
  await code.run('heitml: Debug the Preview');
  await debugging.inlineValue('form.sent = true').waitFor();
  await code.run('heitml: Restart Language Server');
  await debugging.toolbar.waitFor({ state: 'hidden' });
});
