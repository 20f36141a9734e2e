// Measures from an editor's keystroke in a page of 1,000 lines to the updated page in Chromium.

import { test, type TestContext } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Editor } from './editor';
import { connected, newTab, Site } from './harness';

const keystrokes = 60;

const items = Array.from({ length: 997 }, (_, index) => `<item ${index} "Item number ${index}">\n`).join('');
const link = '<a href="item.hei?n=<? n>"><? name></a>';

const pages = {
  paragraphs: `<def item n name><p><b><? n></b> ${link}</p></def>\n<div>\n${items}</div>`,
  // The hard case: each keystroke widens a column, so the browser lays out every row again.
  'one table': `<def item n name><tr><td><? n></td><td>${link}</td></tr></def>\n<table>\n${items}</table>`,
};

function summary(times: number[]): string {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share: number) => sorted[Math.floor(sorted.length * share)]?.toFixed(1) ?? '';
  return `median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms`;
}

async function measure(t: TestContext, text: string): Promise<void> {
  const page = await newTab(t);
  const editor = await Editor.start(t, new Site(t, { 'index.hei': '' }));
  await editor.open('index.hei', text);
  await page.goto(await editor.preview('index.hei'));
  await connected(page);

  // Processor time is the steadier figure on a busy machine.
  const browser = await page.context().newCDPSession(page);
  await browser.send('Performance.enable', { timeDomain: 'threadTicks' });
  const patched: number[] = [];
  const drawn: number[] = [];
  for (let round = 0; round < keystrokes; round++) {
    const watch = await page.evaluateHandle(() => ({
      times: new Promise<[number, number]>((resolve) => {
        const observer = new MutationObserver(() => {
          const changed = Date.now();
          observer.disconnect();
          // A timer set in an animation frame runs once that frame is drawn.
          requestAnimationFrame(() => setTimeout(() => resolve([changed, Date.now()])));
        });
        observer.observe(document.body, { subtree: true, childList: true, characterData: true });
      }),
    }));
    const start = Date.now();
    await editor.type('index.hei', { line: 7, character: 13 }, 'x');
    await editor.moveCursor('index.hei', { line: 7, character: 14 });
    const [patchedAt, drawnAt] = await watch.evaluate(({ times }) => times);
    patched.push(patchedAt - start);
    drawn.push(drawnAt - start);
    await sleep(100); // a fast typist's pace
  }
  const { metrics } = await browser.send('Performance.getMetrics');
  const busy = (metrics.find(({ name }) => name === 'TaskDuration')?.value ?? NaN) * 1000;
  t.diagnostic(`processor time of the page's main thread: ${(busy / keystrokes).toFixed(1)} ms an edit`);
  t.diagnostic(`until the document is patched: ${summary(patched)}`);
  t.diagnostic(`until the frame is drawn: ${summary(drawn)}`);
}

for (const [name, text] of Object.entries(pages)) test(`edit to page: ${name}`, (t) => measure(t, text));
