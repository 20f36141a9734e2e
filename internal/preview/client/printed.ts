// The page as it was printed, beside the live document that its scripts and its reader go on to change.

import { align } from './align';

/** A node as the HTML parser made it from the page's output. */
export interface Printed {
  readonly node: Node;
  /** Equal for equal subtrees. */
  readonly hash: number;
  readonly children: Printed[];
  /** Its counterpart in the live document, unless a script took that away. */
  live?: Node | undefined;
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

export function describe(node: Node): Printed {
  const children: Printed[] = [];
  let hash = mixText(0, node.nodeValue ?? node.nodeName);
  if (node instanceof Element && node.hasAttributes()) {
    for (const name of node.getAttributeNames()) hash = mixText(mixText(hash, name), node.getAttribute(name) ?? '');
  }
  for (let child = container(node).firstChild; child; child = child.nextSibling) {
    const printed = describe(child);
    children.push(printed);
    hash = mix(hash, printed.hash);
  }
  return { node, hash: mix(hash, node.nodeType), children };
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return (product ^ (product >>> 15)) + 1;
}

function mixText(seed: number, text: string): number {
  let hash = mix(seed, text.length);
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return hash;
}

/** What a node must share with another to be patched into it. A control keeps its input, so it keeps its name. */
function kind({ node }: Printed): string {
  if (!(node instanceof Element) || !node.matches('input,select,textarea')) return node.nodeName;
  const choice = node.matches('[type=radio i],[type=checkbox i]') ? node.getAttribute('value') : '';
  return [node.nodeName, node.getAttribute('type'), node.getAttribute('name'), choice].join(' ');
}

function identity(printed: Printed): string {
  return `${kind(printed)}#${printed.node instanceof Element ? (printed.node.getAttribute('id') ?? '') : ''}`;
}

/** Returns the child of `before` that each child of `after` continues. */
export function matchChildren(before: Printed, after: Printed): Map<Printed, Printed> {
  return align(before.children, after.children, [({ hash, node }) => `${node.nodeName}${hash}`, identity, kind]);
}

/** Finds the counterparts of `printed` and its descendants in `live`. */
export function pair(printed: Printed, live: Printed): void {
  printed.live = live.node;
  for (const [child, counterpart] of matchChildren(live, printed)) pair(child, counterpart);
}

/** Records that `successor` has taken the place of the live node `old`. */
export function succeed(printed: Printed, old: Node, successor: Node): void {
  if (printed.live === old) pair(printed, describe(successor));
  else for (const child of printed.children) succeed(child, old, successor);
}
