import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { HtmlView } from '../src/html/view';

/** In marked, | is the cursor and «…» heitml code. A block whose end tag is due starts with the last «…». */
function view(marked: string, openBlock?: string): HtmlView {
  const plain = (text: string) => text.replace(/[|«»]/g, '');
  const document = TextDocument.create('page', 'heitml', 0, plain(marked));
  const at = (index: number) => document.positionAt(plain(marked.slice(0, index)).length);
  const code = [...marked.matchAll(/«[^»]*»/g)].map(({ 0: text, index }) => ({ start: at(index), end: at(index + text.length) }));
  return new HtmlView(document.getText(), at(marked.indexOf('|')), {
    code,
    openBlock: openBlock ? { name: openBlock, contentStart: at(marked.lastIndexOf('»')) } : undefined,
  });
}

const labels = (marked: string) => view(marked).completions().map((item) => item.label);

test('completes elements, old ones too', () => {
  assert.ok(labels('«<if a<b>»<|').includes('table'));
  assert.ok(labels('<font |').includes('face'));
});

test('completes attributes after code within the tag', () => {
  assert.ok(labels('😀\r\n<a href="p.hei?n=«<? n "U">»" «<if\r\nx>»«</if>» |>').includes('target'));
  assert.ok(labels('<input value=«<? v "P">» pl|>').includes('placeholder'));
});

test('keeps out of heitml code', () => {
  assert.deepEqual(labels('«<if a <|b>»'), []);
  assert.deepEqual(labels('<td «<? a |>»>'), []);
  assert.equal(view('«<ta|ble "mine">»').hover(), null);
  assert.match(JSON.stringify(view('«<? x>»<ta|ble>').hover()), /table element/);
});

test('> closes an element or a block', () => {
  assert.equal(view('<div class="«<? c>»">|').endTag(), '$0</div>');
  assert.equal(view('«<if a<b>»|', 'if').endTag(), '$0</if>');
  assert.equal(view('«<box$a>»|', 'box$a').endTag(), '$0</box\\$a>');
});

test('> closes nothing that has no end tag', () => {
  for (const marked of ['<BR>|', '<frame src=a>|', '<div>«<card 1>»|', '<div «<? a>»|']) {
    assert.equal(view(marked).endTag(), null, marked);
  }
});

test('</ names what was opened last', () => {
  assert.equal(view('<div>«<if a>»x</|', 'if').endTagName(), 'if>');
  assert.equal(view('«<if a>»<b>x</b></|>', 'if').endTagName(), 'if');
  assert.equal(view('«<if a>»<div><br>x</|', 'if').endTagName(), 'div>');
  assert.equal(view('<ul>«<? a>»</|').endTagName(), 'ul>');
});

test('completion follows the letter case of the page', () => {
  assert.ok(labels('<TABLE><TR><t|').includes('TD'));
  assert.ok(labels('<table><T|').includes('td'));
  assert.ok(labels('<TA|').includes('TABLE'));
  assert.ok(labels('<TABLE><TD |>').includes('COLSPAN'));
  assert.ok(labels('<TABLE border><TD col|>').includes('colspan'));
  assert.ok(labels('<FORM ACTION=a><INPUT TYPE=|>').includes('checkbox'));
});

test('completes CSS in a style sheet that has code', () => {
  assert.ok(labels('<STYLE><!--\nh2 { color: «<? ink>»; backg| }\n--></STYLE>').includes('background-color'));
  assert.ok(!labels('<style>p {}</style> backg|').includes('background-color'));
});

test('tells prose from tags', () => {
  const places = {
    prose: ['send us mail|', '<p>a|', '«<? a>»b|', 'if a < b then c|', '<script>var ti|</script>', '<!-- ti| -->'],
    tag: ['<ta|', '<td col|>', '«<? to|>»', '«<if a; ? b|»', '<div></d|'],
    opening: ['text <|'],
    style: ['<style>p { col| }</style>'],
  };
  for (const [place, texts] of Object.entries(places)) {
    for (const marked of texts) assert.equal(view(marked).place(), place, marked);
  }
});
