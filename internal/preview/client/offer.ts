// The button of a notice that writes a file. The page's scripts can reach all else that the preview shows, so the
// server draws it in a sandboxed frame, which gives up the ticket for the change only when the user presses it.

import { element } from './dom';
import type { Page } from './page';
import type { Report } from './protocol';

/** Working out the offers reads the whole site, so it waits for a pause in the changes. */
const pauseMilliseconds = 700;

const colours = ['color-scheme', '--surface', '--sunken', '--line', '--text', '--muted', '--primary', '--on-primary'];

type FromOffer = { height?: number; ticket?: string } | null;

export class Offers {
  private frame: HTMLIFrameElement | undefined;
  private page: Page | undefined;
  private report: Report | undefined;
  private timer = 0;

  constructor() {
    const receive = (event: MessageEvent<FromOffer>) => {
      if (!this.frame || event.source !== this.frame.contentWindow) return;
      event.stopImmediatePropagation();
      const { height, ticket } = event.data ?? {};
      if (height !== undefined) this.frame.style.height = `${height}px`;
      if (ticket) this.page?.send({ type: 'accept', ticket });
      else this.paint();
    };
    addEventListener('message', receive, true);
  }

  /** Returns the frame with the offers for what a page lacks, which takes the place of the last. */
  frameFor(page: Page): HTMLElement {
    clearTimeout(this.timer);
    this.page = page;
    this.report = page.report;
    this.frame = element('iframe', { class: 'offers', title: 'Next step', src: page.offersAddress });
    return this.frame;
  }

  /** Asks again once the page has run again: it may lack the same, while the file or dump has been copied in. */
  renew(): void {
    const { page, frame } = this;
    if (!page || page.report === this.report) return;
    this.report = page.report;
    clearTimeout(this.timer);
    // Setting `src` would add an entry to the history.
    this.timer = setTimeout(() => frame?.contentWindow?.location.replace(page.offersAddress), pauseMilliseconds);
  }

  /** Hands the notice's colours to the frame. */
  paint(): void {
    if (!this.frame) return;
    const style = getComputedStyle(this.frame);
    this.frame.contentWindow?.postMessage(colours.map((name) => [name, style.getPropertyValue(name)]), '*');
  }
}
