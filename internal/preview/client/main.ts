// The preview's script, the first in every page. It removes its own traces before the page's scripts run.

import { Layer } from './layer';
import { type Boot, Page, resumeParameter } from './page';
import { keepUnderPrefix } from './prefix';
import { Toolbar } from './toolbar';

/** What the documents of one window have in common. */
interface Shared {
  windowId: string;
  toolbar: Toolbar;
}

const sharedKey = Symbol.for('heitml.preview');
type Sharing = Window & { [sharedKey]?: Shared };

/** What the preview page that frames this one shares, if there is one. */
function sharedByParent(): Shared | undefined {
  try {
    return (parent as Sharing)[sharedKey];
  } catch {
    return undefined; // An editor frames the page from another origin.
  }
}

function readBoot(script: HTMLScriptElement, windowId: string, outermost: boolean): Boot {
  const socket = new URL('socket', script.src);
  socket.searchParams.set('window', windowId);
  if (outermost) socket.searchParams.set('role', parent === window ? 'tab' : 'pane');
  const { view = '', revision, state } = script.dataset;
  return { view, revision: Number(revision), socket, state };
}

function hideResumeParameter(): void {
  const address = new URL(location.href);
  address.search = address.search.replace(new RegExp(`[?&]${resumeParameter}=\\w*$`), '');
  if (address.href !== location.href) history.replaceState(history.state, '', address);
}

function jumpOnAltClick(page: Page, layer: Layer): void {
  const intercept = (event: MouseEvent) => {
    // AltGr, with which many keyboards type, reports both Alt and Control.
    if (!event.altKey || event.ctrlKey || event.button !== 0 || event.target === layer.host) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    // A disabled control gets pointer events but no click.
    if (event.type === 'pointerup') page.jumpFrom(event.target as Node, event.clientX, event.clientY);
  };
  for (const name of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click'] as const) {
    addEventListener(name, intercept, true);
  }
}

function start(script: HTMLScriptElement): void {
  script.remove();
  hideResumeParameter();
  if (script.dataset['prefix']) keepUnderPrefix(script.dataset['prefix']);
  const layer = new Layer();
  const outer = sharedByParent();
  const shared = outer ?? { windowId: String(Math.random()), toolbar: new Toolbar(layer.root) };
  (window as Sharing)[sharedKey] = shared;
  shared.toolbar.listenForShortcut(window);
  jumpOnAltClick(new Page(readBoot(script, shared.windowId, !outer), layer, shared.toolbar), layer);
}

if (document.currentScript instanceof HTMLScriptElement) start(document.currentScript);
