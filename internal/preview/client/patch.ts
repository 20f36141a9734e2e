// Applies the difference between two printed versions of a page to the live document.
//
// Morphing the live document into the new version would also undo what scripts and the reader did to it, such as
// the output of document.write. Comparing the two printed versions touches only what the edit changed.

import { childrenOf, container, liveOf, matchNodes, pair } from './printed';

/** What takes effect only while a document loads: its mode, its kind of body and its scripts. */
export function loadSignature(page: Document): string {
  const body = page.querySelector('body,frameset');
  const scripts = [...page.querySelectorAll('script')].map((script) => script.outerHTML);
  return [page.compatMode, body?.nodeName, body?.getAttribute('onload'), ...scripts].join('\n');
}

/**
 * Turns the printed node `before` into `after`, whose parts it takes, and changes its live counterpart alike.
 * Returns false, maybe half way, if only loading the page anew can show `after` faithfully.
 */
export function patch(before: Node, after: Node): boolean {
  const live = liveOf(before);
  if (!live) return before.isEqualNode(after);
  if (before instanceof Element) {
    patchAttributes(live as Element, before, after as Element);
    return patchChildren(container(live), before, after);
  }
  if (before.nodeValue === after.nodeValue) return true;
  if (live.nodeValue !== before.nodeValue) return false;
  live.nodeValue = before.nodeValue = after.nodeValue;
  return true;
}

function patchAttributes(live: Element, before: Element, after: Element): void {
  for (const name of before.getAttributeNames()) {
    if (after.hasAttribute(name)) continue;
    for (const element of [before, live]) element.removeAttribute(name);
  }
  for (const name of after.getAttributeNames()) {
    const attribute = after.getAttributeNode(name);
    if (!attribute || attribute.value === before.getAttribute(name)) continue;
    // setAttribute refuses names that the parser accepts, and half-typed tags are full of them.
    for (const element of [before, live]) element.setAttributeNode(element.ownerDocument.importNode(attribute));
  }
}

function patchChildren(parent: Node, before: Node, after: Node): boolean {
  const [olds, news, following] = changedChildren(before, after);
  const matches = matchNodes(olds, news);
  const kept = new Set(matches.values());
  const reshaped = kept.size < olds.length || kept.size < news.length;
  if (reshaped && childrenOf(before).some((child) => liveOf(child)?.parentNode !== parent)) return false;
  if (news.some((child) => !matches.has(child) && needsParser(child))) return false;
  for (const old of olds.filter((child) => !kept.has(child))) {
    for (const node of [old, liveOf(old)]) node?.parentNode?.removeChild(node);
  }
  let next = following;
  for (const child of news.reverse()) {
    const old = matches.get(child);
    if (!old) insert(parent, container(before), child, next);
    else if (!isSame(old, child) && !patch(old, child)) return false;
    next = old ?? child;
  }
  return true;
}

/** Returns the children of both that lie between their common start and end, and the old child that follows. */
function changedChildren(before: Node, after: Node): [olds: Node[], news: Node[], following: Node | null] {
  const [olds, news] = [childrenOf(before), childrenOf(after)];
  const shortest = Math.min(olds.length, news.length);
  let head = 0;
  while (isSame(olds[head], news[head])) head++;
  let tail = 0;
  while (head + tail < shortest && isSame(olds.at(-1 - tail), news.at(-1 - tail))) tail++;
  return [olds.slice(head, olds.length - tail), news.slice(head, news.length - tail), olds[olds.length - tail] ?? null];
}

function isSame(old: Node | undefined, node: Node | undefined): boolean {
  if (!old || !node || !old.isEqualNode(node)) return false;
  // isEqualNode does not look into templates.
  return !(old instanceof Element && node instanceof Element && hasTemplate(old)) || old.innerHTML === node.innerHTML;
}

function hasTemplate(element: Element): boolean {
  return element instanceof HTMLTemplateElement || element.querySelector('template') !== null;
}

function insert(liveParent: Node, printedParent: Node, printed: Node, next: Node | null): void {
  const live = document.importNode(printed, true);
  pair(printed, live, true);
  liveParent.insertBefore(live, (next && liveOf(next)) ?? null);
  printedParent.insertBefore(printed, next);
}

/** Only the parser runs a script in its place, or ties a control to a form outside it, as in `<table><form><tr>`. */
function needsParser(node: Node): boolean {
  if (!(node instanceof Element)) return false;
  const parts = [node, ...node.querySelectorAll('script,input,select,textarea,button')];
  const isStray = (part: Element) => part.matches(':is(input,select,textarea,button):not([form],form *)');
  return (
    parts.some((part) => part.matches('script')) ||
    (parts.some(isStray) && node.ownerDocument.querySelector('form') !== null)
  );
}
