// Applies the difference between two printed versions of a page to the live document.
//
// Morphing the live document into the new version would also undo what scripts and the reader did to it, such as
// the output of document.write. Comparing the two printed versions touches only what the edit changed.

import { container, describe, matchChildren, pair, type Printed } from './printed';

/** What takes effect only while a document loads: its mode, its kind of body and its scripts. */
export function loadSignature(page: Document): string {
  const body = page.querySelector('body,frameset');
  const scripts = [...page.querySelectorAll('script')].map((script) => script.outerHTML);
  return [page.compatMode, body?.nodeName, body?.getAttribute('onload'), ...scripts].join('\n');
}

/** Returns false, maybe half way, if only loading the page anew can show `after` faithfully. */
export function patch(before: Printed, after: Printed): boolean {
  if (before.hash === after.hash && before.node.isEqualNode(after.node)) {
    inherit(before, after);
    return true;
  }
  const live = before.live;
  if (!live) return false;
  after.live = live;
  if (before.node instanceof Element) {
    patchAttributes(live as Element, before.node, after.node as Element);
    return patchChildren(container(live), before, after);
  }
  if (live.nodeValue !== before.node.nodeValue) return false;
  live.nodeValue = after.node.nodeValue;
  return true;
}

function inherit(before: Printed, after: Printed): void {
  after.live = before.live;
  after.children.forEach((child, index) => {
    const old = before.children[index];
    if (old) inherit(old, child);
  });
}

function patchAttributes(live: Element, before: Element, after: Element): void {
  for (const name of before.getAttributeNames()) {
    if (!after.hasAttribute(name)) live.removeAttribute(name);
  }
  for (const name of after.getAttributeNames()) {
    const attribute = after.getAttributeNode(name);
    // setAttribute refuses names that the parser accepts, and half-typed tags are full of them.
    if (attribute && attribute.value !== before.getAttribute(name))
      live.setAttributeNode(document.importNode(attribute));
  }
}

function patchChildren(parent: Node, before: Printed, after: Printed): boolean {
  const matches = matchChildren(before, after);
  const kept = new Set(matches.values());
  const reshaped = kept.size < before.children.length || kept.size < after.children.length;
  if (reshaped && before.children.some(({ live }) => live?.parentNode !== parent)) return false;
  for (const old of before.children) {
    if (!kept.has(old) && old.live) parent.removeChild(old.live);
  }
  let next: Node | null = null;
  for (const child of after.children.toReversed()) {
    const old = matches.get(child);
    if (old ? !patch(old, child) : !insert(parent, child, next)) return false;
    next = child.live ?? null;
  }
  return true;
}

function insert(parent: Node, printed: Printed, next: Node | null): boolean {
  if (needsParser(printed)) return false;
  const live = document.importNode(printed.node, true);
  pair(printed, describe(live));
  parent.insertBefore(live, next);
  return true;
}

/** Only the parser runs a script in its place, or ties a control to a form outside it, as in `<table><form><tr>`. */
function needsParser({ node, children }: Printed): boolean {
  if (node instanceof HTMLScriptElement) return true;
  if (node instanceof Element && node.matches('input,select,textarea,button') && !node.hasAttribute('form')) {
    if (!node.closest('form') && node.ownerDocument.querySelector('form')) return true;
  }
  return children.some(needsParser);
}
