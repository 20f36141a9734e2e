// Another web site in the same browser can neither read a page nor change the data.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { listen, notes, open, shows } from './harness';

// The first is another site; the second is the preview's own host on another port.
for (const host of ['localhost', '127.0.0.1']) {
  test(`a page on ${host} is refused`, async (t) => {
    const { page, url } = await open(t, { ...notes, 'site.js': 'window.leaked = true' });
    const { port } = await listen(t, (_, response) => {
      response.setHeader('Content-Type', 'text/html').end(`<meta name=referrer content=no-referrer>
<img src="${url}?note=image"><script src="${url}site.js"></script><iframe src="${url}?note=frame"></iframe>
<form method=post action="${url}"><input name=note value=form><button>Post</button></form><a href="${url}?note=link">Link</a>`);
    });
    const other = await page.context().newPage();
    await other.goto(`http://${host}:${port}/`);
    const learned = await other.evaluate(async (preview) => {
      await fetch(preview, { method: 'POST', mode: 'no-cors', body: new URLSearchParams('note=fetch') });
      const text = await fetch(preview).then(
        (response) => response.text(),
        () => 'refused',
      );
      const socket = new WebSocket(`${preview.replace('http', 'ws')}_heitml/socket`);
      const event = await new Promise<Event>((resolve) => (socket.onopen = socket.onerror = resolve));
      return [text, event.type, 'leaked' in window];
    }, url);
    assert.deepEqual(learned, ['refused', 'error', false]);

    for (const selector of ['button', 'a']) {
      await other.goto(`http://${host}:${port}/`);
      await other.click(selector);
      await shows(other, 'h1', 'Not opened');
    }
    await page.reload();
    await shows(page, '#notes', 'seeded');

    // The user may still mean it.
    await other.click('a');
    await shows(other, '#notes', 'seeded link');
  });
}

test("the site's own scripts cannot read its private files", async (t) => {
  const { page } = await open(t, { ...notes, '.env': 'secret', 'index.hei.bak': 'secret' });
  for (const path of ['heitml.toml', 'seed.sql', '.env', 'index.hei.bak']) {
    assert.equal(await page.evaluate(async (name) => (await fetch(name)).status, path), 404, path);
  }
});
