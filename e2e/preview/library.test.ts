// The bundled libraries, as a visitor meets them.

import { test } from 'node:test';
import type { Page } from 'playwright-core';
import { open, shows } from './harness';

const catalogue = {
  'heitml.toml': '[databases.main]\nseeds = ["part.csv"]\n',
  'part.csv': ['id,name', ...Array.from({ length: 35 }, (_, index) => `${index + 1},part ${index + 1}`)].join('\n'),
  'index.hei': `<include ses.hei><include basic.hei><include dbs.hei><session mode="create">
<sessionCreate><dbsQuery se.parts>select name from part order by id</dbsQuery></sessionCreate>
<dbsScroller se.parts><table><dbsTableHead se.parts><dbsTableBody se.parts></table><dbsControlLine se.parts></dbsScroller>
<A HREF=help.hei>help</A>`,
  'help.hei': '<include basic.hei><session><h1>Help</h1><form action=index.hei><button>back</button></form>',
};

const follow = (page: Page, name: string) => page.getByRole('link', { name, exact: true }).click();

test('a scroller pages through a result, and two windows keep their own places', async (t) => {
  const { page: first } = await open(t, catalogue);
  await shows(first, 'td', 'part 1');
  await follow(first, 'next');
  await shows(first, 'td', 'part 11');

  const opened = first.context().waitForEvent('page');
  await first.getByRole('link', { name: 'last' }).click({ modifiers: ['ControlOrMeta'] });
  const second = await opened;
  await shows(second, 'td', 'part 31');

  // Neither the plain link nor the plain form says which page of the result to show.
  for (const [window, top] of [
    [first, 'part 11'],
    [second, 'part 31'],
  ] as const) {
    await window.bringToFront();
    await follow(window, 'help');
    await shows(window, 'h1', 'Help');
    await window.getByRole('button', { name: 'back', exact: true }).click();
    await shows(window, 'td', top);
  }
  await follow(second, 'prev');
  await shows(second, 'td', 'part 21');
});
