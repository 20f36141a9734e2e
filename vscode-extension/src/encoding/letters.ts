// Puts back the letters that reading an old file as UTF-8 has turned into U+FFFD, in a text that was edited since.

export interface Replacement {
  start: number;
  end: number;
  text: string;
}

const lost = '\ufffd';
const lines = /[^\r\n]+/g;
/** No encoding has one of these separators as the second byte of a letter, so both readings have the same words. */
const words = /[^\0-/:-?]+/g;

/** Knows a line that is unchanged, and otherwise a word. One with two meanings stays as it is. */
export function restoreLetters(edited: string, misread: string, right: string): Replacement[] {
  const rightLines = dictionary(misread, right, lines);
  const rightWords = dictionary(misread, right, words);
  const replace = (start: number, old: string, text: string | undefined) => (text ? [{ start, end: start + old.length, text }] : []);

  return damaged(edited, lines).flatMap(({ 0: line, index }) =>
    rightLines.get(line)
      ? replace(index, line, rightLines.get(line))
      : damaged(line, words).flatMap((word) => replace(index + word.index, word[0], rightWords.get(word[0]))),
  );
}

function damaged(text: string, piece: RegExp): RegExpExecArray[] {
  return [...text.matchAll(piece)].filter(([found]) => found.includes(lost));
}

function dictionary(misread: string, right: string, piece: RegExp): Map<string, string | undefined> {
  const meanings = new Map<string, string | undefined>();
  const keys = misread.match(piece) ?? [];
  const values = right.match(piece) ?? [];
  if (keys.length !== values.length) return meanings;
  for (const [index, key] of keys.entries()) {
    if (!key.includes(lost)) continue;
    const isAmbiguous = meanings.has(key) && meanings.get(key) !== values[index];
    meanings.set(key, isAmbiguous ? undefined : values[index]);
  }
  return meanings;
}
