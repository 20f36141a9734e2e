// The preview's script, the first in every page. It removes its own traces before the page's scripts run.

import { Layer } from './layer';
import { type Boot, Page, resumeParameter } from './page';
import { type Host, type Hosting, paneKey } from './pane/contract';
import { keepUnderPrefix } from './prefix';
import { Toolbar } from './toolbar';

/** What the documents of one window have in common. */
interface Shared {
  windowId: string;
  toolbar: Toolbar;
  pane: Host | undefined;
}

const sharedKey = Symbol.for('heitml.preview');
type Sharing = Window & { [sharedKey]?: Shared };

/** What the preview page or the pane that frames this one shares, if there is one. */
function sharedByParent(): { outer?: Shared; pane?: Host } {
  // Not `parent`, which the pane may have replaced. There is no element if an editor frames the page from another origin.
  const holder = frameElement?.ownerDocument.defaultView as (Sharing & Hosting) | null | undefined;
  return { outer: holder?.[sharedKey], pane: holder?.[paneKey] };
}

function readBoot(script: HTMLScriptElement, windowId: string, followsEditor: boolean): Boot {
  const socket = new URL('socket', script.src);
  socket.searchParams.set('window', windowId);
  if (followsEditor) socket.searchParams.set('role', top === window ? 'tab' : 'pane');
  const { view = '', revision, state, posted, standIn } = script.dataset;
  if (standIn) socket.searchParams.set('standIn', standIn);
  return { view, revision: Number(revision), socket, state, posted: posted === 'true' };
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
  const { outer, pane } = sharedByParent();
  const shared = outer ?? { windowId: pane?.windowId ?? String(Math.random()), toolbar: new Toolbar(layer.root), pane };
  (window as Sharing)[sharedKey] = shared;
  shared.toolbar.listenForShortcut(window);
  const page = new Page(readBoot(script, shared.windowId, !outer && !pane), layer, shared.toolbar);
  jumpOnAltClick(page, layer);
  const setTheme = (declarations: string) => {
    layer.setTheme(declarations);
    shared.toolbar.offers.paint();
  };
  shared.pane?.admit(window, { setTheme, reload: () => page.reload() });
}

if (document.currentScript instanceof HTMLScriptElement) start(document.currentScript);
