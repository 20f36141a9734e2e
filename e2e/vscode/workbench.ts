// A VS Code window, worked by keyboard and mouse.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, afterEach, before } from 'node:test';
import type { Browser, FrameLocator, Locator, Page } from 'playwright-core';
import { launchChromium } from '../chromium';
import { type CodeServer, fromEnvironment, type Options, startCodeServer } from './code-server';
import { patienceMilliseconds, until } from './until';

/** Opens one window for the tests of a file, and keeps a screenshot of how each test left it. */
export function useWorkbench(name: string, options: Options): Workbench {
  const results = path.join(fromEnvironment('RESULTS'), name);
  const workbench = new Workbench();
  let browser: Browser | undefined;
  let server: CodeServer | undefined;

  before(async () => {
    workbench.server = server = await startCodeServer(options);
    browser = await launchChromium();
    workbench.page = await browser.newPage({ viewport: { width: 1440, height: 810 } });
    workbench.page.context().setDefaultTimeout(patienceMilliseconds);
    await workbench.page.goto(server.url);
    await workbench.page.getByRole('treeitem').first().waitFor();
  });
  afterEach(async (test) => {
    await workbench.page.screenshot({ path: path.join(results, `${test.name.replace(/\W+/g, '-')}.png`), animations: 'disabled' });
  });
  after(async () => {
    await browser?.close();
    await server?.stop(path.join(results, 'logs'));
  });
  return workbench;
}

export class Workbench {
  page!: Page;
  server!: CodeServer;

  /** The text editor of the first column. */
  get editor(): Locator {
    return this.page.locator('.editor-group-container').first().locator('.editor-instance > .monaco-editor');
  }

  get errors(): Locator {
    return this.editor.locator('.squiggly-error');
  }

  /** The document of the preview pane's webview. */
  get pane(): FrameLocator {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  /** The server's page in the webview, with Back and the address. */
  get browser(): FrameLocator {
    return this.pane.frameLocator('iframe');
  }

  /** The previewed page. */
  get site(): FrameLocator {
    return this.browser.frameLocator('iframe[title=Page]');
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator('.notification-list-item', { hasText: text });
  }

  read(file: string): Buffer {
    return fs.readFileSync(path.join(this.server.workspace, file));
  }

  write(file: string, content: string): void {
    fs.writeFileSync(path.join(this.server.workspace, file), content);
  }

  /** Waits until a file on disk has these bytes. */
  async expectBytes(file: string, content: string | Buffer): Promise<void> {
    await until(() => {
      const [found, wanted] = [this.read(file), Buffer.from(content)];
      assert.ok(found.equals(wanted), `${file} ends in ${JSON.stringify(found.subarray(-300).toString('latin1'))}`);
    });
  }

  /** Saves the active editor until its file has these bytes: an extension may still be at work on the text. */
  async expectSaved(file: string, content: string | Buffer): Promise<void> {
    await until(async () => {
      await this.press('Control+s');
      assert.equal(this.read(file).toString('latin1'), Buffer.from(content).toString('latin1'));
    });
  }

  /** Renames what is at the cursor. */
  async rename(name: string): Promise<void> {
    await this.press('F2');
    const input = this.page.locator('.rename-box input:focus');
    await input.fill(name);
    await input.press('Enter');
  }

  /** The entries in the list of completions that have exactly this label. */
  suggestions(label: string): Locator {
    const name = this.page.locator('.label-name', { hasText: new RegExp(`^${label.replace(/\W/g, '\\$&')}$`) });
    return this.page.locator('.suggest-widget.visible .monaco-list-row', { has: name });
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text);
  }

  /** Runs a command from the palette. */
  async run(title: string): Promise<void> {
    await this.page.locator('.command-center-center').click();
    await this.page.locator('.quick-input-box input').fill(`>${title}`);
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first().click();
  }

  /** Opens a file from the explorer, with the cursor in it. */
  async open(file: string): Promise<void> {
    await this.page.locator('.explorer-folders-view').getByText(file, { exact: true }).dblclick();
    await this.expectActive(file);
    // A window shows files before it has read its extensions' languages and keys.
    if (file.endsWith('.hei')) await this.page.locator('[id="status.editor.mode"]', { hasText: 'heitml' }).waitFor();
  }

  /** Waits until the language server answers, on the site of these tests. */
  async expectServer(): Promise<void> {
    await this.open('wrong.hei');
    await this.errors.waitFor();
  }

  async expectActive(file: string): Promise<void> {
    await this.editor.and(this.page.locator(`.focused[data-uri$="/${file}"]`)).locator('.view-line').first().waitFor();
  }

  async moveTo(line: number, column: number): Promise<void> {
    await this.page.locator('.command-center-center').click();
    await this.page.locator('.quick-input-box input').fill(`:${line}:${column}`);
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: `Go to line ${line} and` }).click();
    await this.editor.and(this.page.locator('.focused')).waitFor();
    await this.expectCursor(line, column);
  }

  /** Puts the cursor at the | of a piece of the visible text. The editor must be scrolled to the top. */
  async place(marked: string): Promise<void> {
    const { line, column } = await this.find(marked);
    await this.moveTo(line, column);
  }

  async find(marked: string): Promise<{ line: number; column: number }> {
    const text = await this.expectText(marked.replace('|', ''));
    const lines = text.slice(0, text.indexOf(marked.replace('|', '')) + marked.indexOf('|')).split('\n');
    return { line: lines.length, column: (lines.at(-1) ?? '').length + 1 };
  }

  async expectCursor(line: number, column?: number): Promise<void> {
    const status = new RegExp(`Ln ${line}, Col ${column ?? '\\d+'}\\b`);
    await this.page.locator('[id="status.editor.selection"]', { hasText: status }).waitFor();
  }

  /** The visible lines, without inlay hints. */
  text(): Promise<string> {
    return this.editor.locator('.view-lines').first().evaluate((container) =>
      [...container.querySelectorAll<HTMLElement>('.view-line')]
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => [...line.querySelectorAll('span > span:not([class*="dyn-rule"])')].map((token) => token.textContent).join(''))
        .join('\n')
        .replaceAll('\u00a0', ' '),
    );
  }

  expectText(part: string): Promise<string> {
    return until(async () => {
      const text = await this.text();
      assert.ok(text.includes(part), `the editor lacks ${JSON.stringify(part)}:\n${text}`);
      return text;
    });
  }

  /** The colour of the first token that is exactly this text. */
  colourOf(token: string): Promise<string> {
    return this.editor.getByText(token, { exact: true }).first().evaluate((span) => getComputedStyle(span).color);
  }

  /** Shows the hover at the cursor, and waits until it holds the text. */
  async expectHover(text: string | RegExp): Promise<void> {
    await this.press('Control+k', 'Control+i');
    await this.page.locator('.monaco-hover:visible', { hasText: text }).waitFor();
  }

  /** Waits for an entry in the list of completions, and takes it. */
  async accept(label: string, detail = ''): Promise<void> {
    await this.suggestions(label).filter({ hasText: detail }).first().click();
  }
}
