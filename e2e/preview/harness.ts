// A temporary site, its stand-alone preview and a browser, for one test.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, request, type RequestListener, type Server } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { after, type TestContext } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Browser, Frame, Page } from 'playwright-core';
import { launchChromium } from '../chromium';

export const binary = process.env.HEITML_LS ?? 'heitml-ls';
const patienceMilliseconds = 10_000;

export type Files = Record<string, string | Buffer>;

export class Site {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'heitml-preview-')));

  constructor(t: TestContext, files: Files | URL) {
    t.after(() => rmSync(this.root, { recursive: true, force: true }));
    if (files instanceof URL) cpSync(files, this.root, { recursive: true });
    else for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  write(name: string, content: string | Buffer): void {
    const path = join(this.root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
}

let browser: Promise<Browser> | undefined;
after(async () => (await browser)?.close());

/** Opens a tab in which any uncaught error fails the test. */
export async function newTab(t: TestContext): Promise<Page> {
  browser ??= launchChromium();
  const context = await (await browser).newContext({ viewport: { width: 900, height: 600 } });
  context.setDefaultTimeout(patienceMilliseconds);
  // tsx wraps the named functions that tests hand to a page in a helper of this name.
  await context.addInitScript('window.__name = (f) => f');
  const errors: Error[] = [];
  context.on('weberror', (error) => errors.push(error.error()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  return context.newPage();
}

/** Runs `heitml-ls preview` until the test ends, or until `stop`. */
export async function startPreview(t: TestContext, site: Site, ...flags: string[]) {
  const server = spawn(binary, ['preview', ...flags, site.root], { stdio: ['ignore', 'pipe', 'ignore'] });
  const exited = once(server, 'exit');
  const stop = async () => {
    server.kill('SIGINT');
    assert.deepEqual(await exited, [0, null]);
  };
  t.after(stop);
  const [url] = (await once(createInterface(server.stdout), 'line')) as [string];
  return { url, stop };
}

/** Shows a site's start page in a stand-alone preview. */
export async function open(t: TestContext, files: Files | URL) {
  const page = await newTab(t);
  const site = new Site(t, files);
  const { url, stop } = await startPreview(t, site);
  await page.goto(url);
  await connected(page);
  return { site, page, url, stop };
}

export async function connected(frame: Page | Frame): Promise<void> {
  await frame.locator('heitml-preview .status', { hasText: /ms|Error|Incomplete/ }).waitFor({ state: 'attached' });
}

/** Serves another web site on loopback until the test ends. */
export async function listen(t: TestContext, handler: RequestListener): Promise<{ port: number; server: Server }> {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => {
    server.closeAllConnections();
    server.close();
  });
  return { port: (server.address() as AddressInfo).port, server };
}

/** Serves a port under /proxy/PORT/ as code-server does, keeping the Host header. */
export async function startProxy(t: TestContext, port: number): Promise<string> {
  const prefix = `/proxy/${port}`;
  const proxy = await listen(t, (incoming, response) => {
    const { url = '', method, headers } = incoming;
    if (!url.startsWith(`${prefix}/`)) {
      response.writeHead(404).end();
      return;
    }
    const outgoing = request({ host: '127.0.0.1', port, path: url.slice(prefix.length), method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.headers)),
    );
    incoming.pipe(outgoing).on('error', () => response.destroy());
  });
  proxy.server.on('upgrade', ({ url = '', headers }, socket) => {
    const upstream = connect(port, '127.0.0.1').on('error', () => socket.destroy());
    const head = Object.entries(headers).map(([name, value]) => `${name}: ${String(value)}\r\n`);
    upstream.write(`GET ${url.slice(prefix.length)} HTTP/1.1\r\n${head.join('')}\r\n`);
    socket.on('error', () => upstream.destroy());
    socket.pipe(upstream).pipe(socket);
  });
  return `http://127.0.0.1:${proxy.port}${prefix}/`;
}

/** Waits until `read` gives `expected`. It may fail meanwhile, as it does while a page loads. */
export async function eventually<T>(read: () => Promise<T> | T, expected: T): Promise<void> {
  const deadline = Date.now() + patienceMilliseconds;
  while (Date.now() < deadline) {
    try {
      if (isDeepStrictEqual(await read(), expected)) return;
    } catch {
      // The last reading, below, reports a failure that lasts.
    }
    await sleep(20);
  }
  assert.deepEqual(await read(), expected);
}

export function shows(frame: Page | Frame, selector: string, text: string): Promise<void> {
  return eventually(() => frame.locator(selector).first().innerText(), text);
}

/** Returns a check that the document has not been loaded anew since now. */
export async function pinDocument(frame: Page | Frame): Promise<() => Promise<void>> {
  const origin = () => frame.evaluate(() => performance.timeOrigin);
  const before = await origin();
  return async () => {
    assert.equal(await origin(), before, 'the page was loaded anew');
  };
}

export function lines(count: number): string {
  return Array.from({ length: count }, (_, index) => `<p>line ${index}</p>\n`).join('');
}

/** A site whose start page adds the field `note` to a table and lists the table. */
export const notes = {
  'heitml.toml': '[databases.main]\nseeds = ["seed.sql"]\n',
  'seed.sql': "create table note (text); insert into note values ('seeded');",
  'index.hei': `<h1>Notes</h1>
<if !isempty(ff.note)><dbupdate>insert into note values (<? ff.note "Q">)</dbupdate>
<mail to="owner@example.org" subject="New note"><? ff.note></mail></if>
<div id=notes><dbquery n>select text from note<dbrow><? n.text> </dbquery></div>
<form method=post action=/index.hei><input name=note><button>Add</button></form>`,
};
