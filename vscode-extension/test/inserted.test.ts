import assert from 'node:assert/strict';
import { test } from 'node:test';
import { InsertedTags } from '../src/html/inserted';

/** Types keys, of which «…» is inserted after the cursor and ‹…› before it. What is surplus goes only at the end. */
function typed(keys: string): string {
  const inserted = new InsertedTags();
  let text = '';
  let cursor = 0;
  for (const [key] of keys.matchAll(/«[^»]*»|‹[^›]*›|[^]/g)) {
    const added = key.replace(/[«»‹›]/g, '');
    inserted.follow({ rangeOffset: cursor, rangeLength: 0, text: added });
    text = text.slice(0, cursor) + added + text.slice(cursor);
    if (!key.startsWith('«')) cursor += added.length;
    if (key === '>') inserted.noteSurplus(text, cursor);
  }
  return inserted.surplus.toSorted((a, b) => b.start - a.start).reduce((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), text);
}

const cases: [keys: string, text: string][] = [
  ['<if a>«</if>»x</if>y', '<if a>x</if>y'],
  ['<if a>«</if>»«\n»\nx\n</IF>', '<if a>\nx\n</IF>'],
  [' <if a>«</if>»«\n »\n   x\n   </if>', ' <if a>\n   x\n </if>'],
  ['<if a>«</if>»<if b>«</if>»x</if></if>', '<if a><if b>x</if></if>'],
  ['<if a>x</‹if>›if>y', '<if a>x</if>y'],
  ['<p><b>x</‹b>›p>', '<p><b>x</p>'],
  ['<if a>«</if>»<b>x</b>', '<if a><b>x</b></if>'],
  ['<if a>x</‹if>› a>b', '<if a>x</if> a>b'],
];

for (const [keys, text] of cases) {
  test(`typing ${JSON.stringify(keys)}`, () => assert.equal(typed(keys), text));
}
