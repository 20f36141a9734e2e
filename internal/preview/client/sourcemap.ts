// Relates live nodes to offsets in the page's output.
//
// The live document carries no marks. The server sends a marked copy of the output (see marks.go), which parses
// to a tree of the same shape as the printed one, and the printed tree knows its live nodes.

import { childrenOf, liveOf, parse } from './printed';
import type { Extent } from './protocol';

const elementMark = 'data-heitml-extent';
const textMark = /\uFDD0(\d+),(\d+)\uFDD1/;

/** A start tag or a stretch of text in the live document, and the output that it came from. */
interface Piece {
  extent: Extent;
  node: Node;
  /** The characters of a text node. */
  from: number;
  to: number;
}

export class SourceMap {
  private readonly pieces: Piece[] = [];

  constructor(printed: Document, markedHtml: string) {
    this.collect(printed.documentElement, parse(markedHtml).documentElement);
  }

  /** The output offset of what is shown at a point of the viewport, within `target`. */
  offsetAt(target: Node, x: number, y: number): number | undefined {
    const hit = (box: DOMRect) => box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;
    const text = this.pieces.find(
      (piece) => piece.node instanceof Text && piece.node.parentNode === target && boxesOf(shapeOf(piece)).some(hit),
    );
    if (text) return text.extent[0];
    for (let node: Node | null = target; node; node = node.parentNode) {
      const piece = this.pieces.find((candidate) => candidate.node === node);
      if (piece) return piece.extent[0];
    }
    return this.pieces.find((piece) => target.contains(piece.node))?.extent[0];
  }

  /** What is shown of the output in `extents`, which are in order and apart. */
  shapesOf(extents: Extent[]): Shape[] {
    const shapes: Shape[] = [];
    let outer: Node | undefined;
    for (const piece of this.pieces) {
      if (outer?.contains(piece.node) || !overlaps(extents, piece.extent)) continue;
      if (piece.node instanceof Element && piece.node.matches('html,body,frameset')) continue;
      outer = piece.node instanceof Element ? piece.node : undefined;
      shapes.push(shapeOf(piece));
    }
    return shapes;
  }

  private collect(printed: Node, marked: Node): void {
    const node = liveOf(printed);
    if (!node || printed.nodeName !== marked.nodeName) return;
    if (marked instanceof Text) this.collectText(node, marked.data);
    if (!(marked instanceof Element)) return;
    const [start, end] = marked.getAttribute(elementMark)?.split(',') ?? [];
    if (end) this.pieces.push({ extent: [Number(start), Number(end)], node, from: 0, to: 0 });
    const children = childrenOf(printed);
    childrenOf(marked).forEach((child, index) => {
      const counterpart = children[index];
      if (counterpart) this.collect(counterpart, child);
    });
  }

  private collectText(node: Node, marked: string): void {
    const [lead = '', ...parts] = marked.split(textMark);
    let from = lead.length;
    for (let index = 0; index < parts.length; index += 3) {
      const [start, end, text = ''] = parts.slice(index, index + 3);
      this.pieces.push({ extent: [Number(start), Number(end)], node, from, to: from + text.trimEnd().length });
      from += text.length;
    }
  }
}

export type Shape = Element | Range;

export function boxesOf(shape: Shape): DOMRect[] {
  return [...shape.getClientRects()].filter(({ width, height }) => width > 0 && height > 0);
}

function shapeOf({ node, from, to }: Piece): Shape {
  const element = node instanceof Element ? node : node.parentElement;
  // What is inside these controls has no box of its own.
  const control = element?.closest('select,textarea');
  if (control) return control;
  if (node instanceof Element) return node;
  const length = node.nodeValue?.length ?? 0;
  const range = new Range();
  range.setStart(node, Math.min(from, length));
  range.setEnd(node, Math.min(to, length));
  return range;
}

function overlaps(extents: Extent[], [start, end]: Extent): boolean {
  let low = 0;
  let high = extents.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((extents[middle]?.[1] ?? 0) <= start) low = middle + 1;
    else high = middle;
  }
  return (extents[low]?.[0] ?? end) < end;
}
