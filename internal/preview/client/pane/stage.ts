// The site's windows: the main one, and those that its pages open, which lie over it.

import { button, element } from '../dom';
import { type Frame, frameIn } from './frames';

export interface Size {
  width: number;
  height: number;
}

interface Popup {
  box: HTMLElement;
  frame: Frame;
  opener: Frame;
}

export class Stage {
  private readonly holder = siteFrame('Page');
  private readonly screen = element('div', { class: 'screen' }, this.holder);
  readonly element = element('main', {}, this.screen);
  private popups: Popup[] = [];
  private width: number | undefined;
  /** By how much the screen is shrunk to fit the pane. */
  scale = 1;

  /** `changed` is called when a window has loaded or closed, and when the scale changes. */
  constructor(private readonly changed: () => void) {
    this.element.addEventListener('load', changed, true);
    new ResizeObserver(() => this.setWidth(this.width)).observe(this.element);
  }

  get main(): Frame {
    return frameIn(this.holder);
  }

  get windows(): Frame[] {
    return [this.main, ...this.popups.map(({ frame }) => frame)];
  }

  get front(): Frame {
    return this.popups.at(-1)?.frame ?? this.main;
  }

  openerOf(frame: Frame): Frame | undefined {
    return this.popups.find((popup) => popup.frame === frame)?.opener;
  }

  /** Without a width, the site takes the pane's. */
  setWidth(width: number | undefined): void {
    const scale = width ? Math.min(1, this.element.clientWidth / width) || 1 : 1;
    this.width = width;
    this.screen.style.cssText = width ? `width:${width}px;height:${100 / scale}%;scale:${scale}` : '';
    if (scale === this.scale) return;
    this.scale = scale;
    this.changed();
  }

  open(name: string, opener: Frame, size?: Size): Frame {
    const holder = siteFrame('New window');
    holder.name = name;
    const close = button({ class: 'icon', 'aria-label': 'Close window' }, () => this.close(frame), '×');
    const title = element('h2', {}, 'New window');
    const box = element('section', { class: 'popup card' }, element('header', {}, title, close), holder);
    if (size) box.style.cssText = `width:${size.width + 2}px;height:${size.height + 39}px`;
    holder.addEventListener('load', () => (title.textContent = holder.contentDocument?.title || 'New window'));
    this.screen.append(box);
    const frame = frameIn(holder);
    this.popups.push({ box, frame, opener });
    this.changed();
    return frame;
  }

  /** Closes a window that a page has opened. The main one stays. */
  close(frame: Frame): void {
    const popup = this.popups.find((each) => each.frame === frame);
    if (!popup) return;
    this.popups = this.popups.filter((each) => each !== popup);
    if (document.hasFocus()) document.body.focus();
    popup.box.remove();
    this.changed();
  }

  /** Closes the windows that would hide one in which something is about to be shown. */
  uncover(frame: Frame): void {
    for (const above of this.windows.slice(this.windows.indexOf(frame) + 1)) this.close(above);
  }
}

function siteFrame(title: string): HTMLIFrameElement {
  return element('iframe', { title, allow: 'clipboard-write' });
}
