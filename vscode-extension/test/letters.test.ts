import assert from 'node:assert/strict';
import { test } from 'node:test';
import { restoreLetters } from '../src/encoding/letters';

function restored(right: string, edit: (misread: string) => string): string {
  const misread = Buffer.from(right, 'latin1').toString('utf8');
  const edited = edit(misread);
  return restoreLetters(edited, misread, right).reduceRight((all, { start, end, text }) => all.slice(0, start) + text + all.slice(end), edited);
}

test('letters return to changed and moved lines', () => {
  const swap = (text: string) => text.replace('aus', 'von').split('\n').reverse().join('\n');
  const page = '<p>Grüße aus Köln</p>\n«süß»';
  assert.equal(restored(page, swap), swap(page));
});

test('a word with two meanings is restored only in an unchanged line', () => {
  assert.equal(restored('a hätte\nb hütte', (text) => text.replace('b', 'c')), 'a hätte\nc h\ufffdtte');
});
