// The page as it was printed, beside the live document that its scripts and its reader go on to change.

import { align } from './align';

/** The live counterpart of each printed node, unless a script took that away. */
const counterparts = new WeakMap<Node, Node>();

export function liveOf(printed: Node): Node | undefined {
  return counterparts.get(printed);
}

/** Parses output into an inert document with the structure that the browser gives the real one. */
export function parse(html: string): Document {
  // An inert document has no scripting, so it would read the inside of noscript as elements.
  const scripted = html.replace(/(<noscript\b[^>]*>)[^]*?(?=<\/noscript|$)/gi, '$1');
  return new DOMParser().parseFromString(scripted, 'text/html');
}

/** The node that holds the children of `node`. */
export function container(node: Node): Node {
  return node instanceof HTMLTemplateElement ? node.content : node;
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (let child = container(node).firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

function markup(node: Node): string {
  return node instanceof Element ? node.outerHTML : node.nodeName + (node.nodeValue ?? '');
}

/** What a node must share with another to be patched into it. A control keeps its input, so it keeps its name. */
function kind(node: Node): string {
  if (!(node instanceof Element) || !node.matches('input,select,textarea')) return node.nodeName;
  const choice = node.matches('[type=radio i],[type=checkbox i]') ? node.getAttribute('value') : '';
  return [node.nodeName, node.getAttribute('type'), node.getAttribute('name'), choice].join(' ');
}

function identity(node: Node): string {
  return `${kind(node)}#${node instanceof Element ? (node.getAttribute('id') ?? '') : ''}`;
}

/** Returns the node of `before` that each node of `after` continues. */
export function matchNodes(before: Node[], after: Node[]): Map<Node, Node> {
  return align(before, after, before.length > 1 || after.length > 1 ? [markup, identity, kind] : [kind]);
}

/** Finds the counterparts of `printed` and its descendants in `live`. */
export function pair(printed: Node, live: Node, equal = printed.isEqualNode(live)): void {
  counterparts.set(printed, live);
  const [children, liveChildren] = [childrenOf(printed), childrenOf(live)];
  const matches = equal ? undefined : matchNodes(liveChildren, children);
  children.forEach((child, index) => {
    const counterpart = matches ? matches.get(child) : liveChildren[index];
    if (counterpart) pair(child, counterpart, equal || undefined);
  });
}

/** Records that `successor` has taken the place of the live element `old`. */
export function succeed(page: Document, old: Element, successor: Element): void {
  for (const printed of page.querySelectorAll(old.localName)) {
    if (liveOf(printed) === old) pair(printed, successor);
  }
}
