import assert from 'node:assert/strict';
import { test } from 'node:test';
import configuration from '../language-configuration.json';

const { increaseIndentPattern: increase, decreaseIndentPattern: decrease } = configuration.indentationRules;

const cases: [line: string, outdents: boolean, indentsNext: boolean][] = [
  ['<if a < b>', false, true],
  ['<def total items;', false, true],
  ['while i < 3;', false, true],
  ['<TABLE border>', false, true],
  ['<else>', true, true],
  ['elsif n == 2;', true, true],
  ['<dbrow>', true, true],
  ['</if>', true, false],
  ['/def>', true, false],
  ['</layout>', true, false],
  ['<if a>yes</if>', false, false],
  ['<if a; ? b; /if>', false, false],
  ['<tr><td>1</td></tr>', false, false],
  ['<p>unclosed, as in old pages<br>', false, false],
  ['<card "no end tag">', false, false],
  ['<mail-box>', false, false],
  ['if it rains, stay in', false, false],
];

for (const [line, outdents, indentsNext] of cases) {
  test(`indentation at ${line}`, () => {
    assert.equal(new RegExp(decrease.pattern, decrease.flags).test(`  ${line}`), outdents);
    assert.equal(new RegExp(increase.pattern, increase.flags).test(`  ${line}`), indentsNext);
  });
}
