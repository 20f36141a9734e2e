// Back and Forward for one of the site's windows. The browser's joint history also holds the steps of the editor's
// other frames and of closed windows, so each step is taken in the frame that it belongs to.

import { type Frame, withDescendants } from './frames';

/** When each entry was first seen, by its key. */
const order = new Map<string, number>();

function timeOf(entry: NavigationHistoryEntry | null | undefined): number {
  return order.get(entry?.key ?? '') ?? 0;
}

const histories = new WeakMap<Document, Navigation | undefined>();

/** A frame's `navigation` as it was first seen: a page may have a variable of that name. */
export function historyOf(frame: Frame): Navigation | undefined {
  if (!histories.has(frame.document)) histories.set(frame.document, frame.navigation);
  return histories.get(frame.document);
}

function historiesIn(frame: Frame): Navigation[] {
  return withDescendants(frame).flatMap((each) => historyOf(each) ?? []);
}

export function noteEntries(frame: Frame): void {
  for (const { currentEntry } of historiesIn(frame)) {
    if (currentEntry && !order.has(currentEntry.key)) order.set(currentEntry.key, order.size + 1);
  }
}

export type Step = (() => void) | undefined;

const isSupported = 'navigation' in window;

export function stepBack(frame: Frame): Step {
  if (!isSupported) return () => history.back();
  const [latest] = historiesIn(frame)
    .filter(({ canGoBack }) => canGoBack)
    .sort((a, b) => timeOf(b.currentEntry) - timeOf(a.currentEntry));
  return latest && (() => void latest.back());
}

export function stepForward(frame: Frame): Step {
  if (!isSupported) return () => history.forward();
  const next = (each: Navigation) => each.entries()[(each.currentEntry?.index ?? 0) + 1];
  const [earliest] = historiesIn(frame)
    .filter(({ canGoForward }) => canGoForward)
    .sort((a, b) => timeOf(next(a)) - timeOf(next(b)));
  return earliest && (() => void earliest.forward());
}
