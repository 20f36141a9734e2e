// Links, forms and window.open. A sandboxed frame may navigate only itself and the frames within it, and open no
// window. All of the site's frames are within the pane, so it does these things for them.

import { element } from '../dom';
import { needsBrowser, resolve } from './address';
import { tellEditor } from './editor';
import { findTarget, type Frame, isOpen, outermostOf } from './frames';
import { say } from './note';
import { withOwnTop } from './relatives';
import type { Size, Stage } from './stage';

export class Targets {
  constructor(private readonly stage: Stage) {}

  /** Shows an address in a frame, or in the browser if it has to be. */
  go(frame: Frame, url: URL | undefined, replace = false): void {
    if (!url) return;
    if (needsBrowser(url)) openInBrowser(url);
    else if (replace) frame.location.replace(url);
    else frame.location.href = url.href;
  }

  /** Carries out window.open. Like a browser, it opens a new window only for a click or a key. */
  open(from: Frame, address: string, target: string, features = ''): Frame | undefined {
    const url = address ? resolve(address, from.document.baseURI) : undefined;
    if (url && needsBrowser(url)) {
      openInBrowser(url);
      return undefined;
    }
    const known = findTarget(target, from);
    if (!known && !navigator.userActivation.isActive) {
      const allow = { label: 'Open it', run: () => this.open(from, address, target, features) };
      say('The page tried to open a window by itself.', url && allow);
      return undefined;
    }
    const frame = known ?? this.stage.open(target.toLowerCase() === '_blank' ? '' : target, from, sizeIn(features));
    this.go(frame, url);
    return frame;
  }

  readonly handleClick = (event: MouseEvent): void => {
    const from = event.currentTarget as Frame;
    const link = event.composedPath().find((node) => node instanceof from.HTMLElement && node.matches(':any-link'));
    if (event.defaultPrevented || !link) return;
    const { href, target: written } = link as HTMLAnchorElement;
    const url = resolve(href, from.document.baseURI);
    if (!url || ((link as Element).hasAttribute('download') && url.origin === location.origin)) return;
    const target = event.ctrlKey || event.metaKey ? '_blank' : written || baseTarget(from);
    if (url.protocol === 'javascript:') {
      event.preventDefault();
      (findTarget(target, from) ?? from).location.href = withOwnTop(href);
    } else if (needsBrowser(url) || !isOwnTarget(target)) {
      event.preventDefault();
      this.reveal(this.open(from, href, target));
    }
  };

  readonly handleSubmit = (event: SubmitEvent): void => {
    const from = event.currentTarget as Frame;
    const isReal = event.isTrusted && !event.defaultPrevented;
    if (isReal && this.submit(from, event.target as HTMLFormElement, event.submitter)) event.preventDefault();
  };

  /** Catches a script or a meta element that leads a frame out of the site. */
  readonly handleNavigate = (event: NavigateEvent): void => {
    const url = new URL(event.destination.url);
    if (!event.cancelable || event.downloadRequest !== null || !needsBrowser(url)) return;
    event.preventDefault();
    openInBrowser(url);
  };

  /** Sends a form, unless the browser can. Returns whether it has dealt with it. */
  submit(from: Frame, form: HTMLFormElement, submitter: HTMLElement | null): boolean {
    // A form's properties are hidden by controls of the same names.
    const setting = (name: string) =>
      submitter?.getAttribute(`form${name}`) ?? Element.prototype.getAttribute.call(form, name) ?? '';
    const method = setting('method').toLowerCase();
    const target = setting('target') || baseTarget(from);
    const url = resolve(setting('action') || from.location.href, from.document.baseURI);
    if (!url || method === 'dialog' || (isOwnTarget(target) && !needsBrowser(url))) return false;

    const fields = new FormData(form, submitter);
    if (needsBrowser(url)) {
      submitToBrowser(url, method, fields);
      return true;
    }
    const frame = this.open(from, '', target);
    if (frame) submitCopy(frame, { action: url.href, method, enctype: setting('enctype'), target }, fields);
    this.reveal(frame);
    return true;
  }

  private reveal(frame: Frame | undefined): void {
    // Later, so that a form's window is still there while it is sent.
    if (frame && isOpen(frame)) setTimeout(() => this.stage.uncover(outermostOf(frame)));
  }
}

function isOwnTarget(target: string): boolean {
  return target === '' || target.toLowerCase() === '_self';
}

function baseTarget(frame: Frame): string {
  return frame.document.querySelector('base[target]')?.getAttribute('target') ?? '';
}

function sizeIn(features: string): Size | undefined {
  const pixels = (name: string) => Number(new RegExp(`${name}\\s*=\\s*(\\d+)`, 'i').exec(features)?.[1]);
  const size = { width: Math.max(pixels('width'), 160), height: Math.max(pixels('height'), 100) };
  return size.width && size.height ? size : undefined;
}

function openInBrowser(url: URL): void {
  const open = () => tellEditor({ type: 'open', url: url.href });
  if (navigator.userActivation.isActive) open();
  else say(`The page leads on to ${url.href}`, { label: 'Open in browser', run: open });
}

function submitToBrowser(url: URL, method: string, fields: FormData): void {
  const pairs = [...fields].map(([name, value]) => [name, typeof value === 'string' ? value : value.name]);
  if (url.protocol === 'mailto:') {
    const body = encodeURIComponent(pairs.map((pair) => pair.join('=')).join('\r\n'));
    openInBrowser(new URL(`${url.href}${url.search ? '&' : '?'}body=${body}`));
  } else if (method === 'post') {
    say(`This form posts to ${url.host}. To send it, open the preview in your browser.`);
  } else {
    url.search = new URLSearchParams(pairs).toString();
    openInBrowser(url);
  }
}

/** Submits the fields from the pane's own document, which may navigate any frame. */
function submitCopy(frame: Frame, attributes: Record<string, string>, fields: FormData): void {
  const form = element('form', { ...attributes, hidden: '' }, ...[...fields].map(controlFor));
  // A form knows its frame only by name, and that of _top or _parent may have none.
  const name = isOpen(frame) ? frame.name : undefined;
  if (name !== undefined) {
    frame.name = `heitml-${Math.random()}`;
    Element.prototype.setAttribute.call(form, 'target', frame.name);
  }
  document.body.append(form);
  HTMLFormElement.prototype.submit.call(form);
  if (name !== undefined) frame.name = name;
  setTimeout(() => document.body.removeChild(form));
}

function controlFor([name, value]: [string, FormDataEntryValue]): HTMLInputElement {
  if (typeof value === 'string') return element('input', { type: 'hidden', name, value });
  const control = element('input', { type: 'file', name });
  const chosen = new DataTransfer();
  if (value.name) chosen.items.add(value);
  control.files = chosen.files;
  return control;
}
