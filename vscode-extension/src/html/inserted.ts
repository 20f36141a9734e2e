// Remembers the end tags that were written for the user, to tell when one is typed all the same.

export interface Span {
  start: number;
  end: number;
}

export interface Change {
  rangeOffset: number;
  rangeLength: number;
  text: string;
}

const maxRemembered = 50;

/** The end tags of one document that came with a completion, a snippet or tag closing. */
export class InsertedTags {
  /** Whole end tags, and the names with their `>` that were put after a typed `</`. */
  private spans: Span[] = [];
  /** What the user has typed anew, and is yet to be removed. */
  surplus: Span[] = [];

  /** Takes each change in the order of the editor's event. */
  follow(change: Change): void {
    this.spans = this.spans.flatMap((span) => moved(span, change));
    this.surplus = this.surplus.flatMap((span) => moved(span, change));
    const inserted = /(?:<\/|^)[\w$:-]+>$/.exec(change.text);
    if (inserted) {
      const start = change.rangeOffset + inserted.index;
      this.spans = [...this.spans.slice(-maxRemembered), { start, end: start + inserted[0].length }];
    }
  }

  /** Returns the inserted end tag that stands next after an offset. */
  next(text: string, offset: number): Span | undefined {
    const from = this.pastSurplus(offset);
    return this.spans.find(({ start }) => start >= from && text[start] === '<' && !text.slice(from, start).trim());
  }

  /** Notes what the `>` just typed before an offset has made surplus, and reports whether there is any. */
  noteSurplus(text: string, offset: number): boolean {
    const typed = /(<\/)?([\w$:-]+>)$/.exec(text.slice(Math.max(offset - 100, 0), offset));
    if (!typed) return false;
    const [whole, opening] = typed;
    const twin = opening ? this.next(text, offset) : this.completedName(text, offset - whole.length);
    if (!twin || (opening && text.slice(twin.start, twin.end).toLowerCase() !== whole.toLowerCase())) return false;
    this.spans = this.spans.filter((span) => span !== twin);
    this.surplus.push({ start: opening ? this.pastSurplus(offset) : twin.start, end: twin.end });
    if (opening) this.surplus.push(...excessIndent(text, offset - whole.length, twin.start));
    return true;
  }

  private pastSurplus(offset: number): number {
    return this.surplus.reduce((from, { start, end }) => (start === from ? end : from), offset);
  }

  private completedName(text: string, end: number): Span | undefined {
    return this.spans.find((span) => span.end === end && text.endsWith('</', span.start));
  }
}

/** The typed tag takes the indentation of the inserted one, if each starts a line. The editor does not always outdent it. */
function excessIndent(text: string, typed: number, inserted: number): Span[] {
  const before = (offset: number) => text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset);
  const [has, wanted] = [before(typed), before(inserted)];
  const isDeeper = !has.trim() && has.startsWith(wanted) && has !== wanted;
  return isDeeper ? [{ start: typed - has.length + wanted.length, end: typed }] : [];
}

/** A span that a change touches within is no longer what was inserted. */
function moved(span: Span, { rangeOffset, rangeLength, text }: Change): Span[] {
  if (rangeOffset >= span.end) return [span];
  const shift = text.length - rangeLength;
  return rangeOffset + rangeLength <= span.start ? [{ start: span.start + shift, end: span.end + shift }] : [];
}
