import { button, element } from '../dom';
import type { Step } from './history';

const widths = [375, 640, 800, 1024, 1280];

export interface Commands {
  visit(address: string): void;
  reload(): void;
  setWidth(width: number | undefined): void;
}

export interface Whereabouts {
  /** Undefined while the window shows what scripts cannot look into. */
  address: string | undefined;
  back: Step;
  forward: Step;
}

/** Back, Forward, Reload, the address and the choice of widths. */
export class Bar {
  private at: Whereabouts = { address: undefined, back: undefined, forward: undefined };
  private readonly back = iconButton('Back', 'M14 8H3m4-4.5L2.5 8 7 12.5', () => this.at.back?.());
  private readonly forward = iconButton('Forward', 'M2 8h11M9 3.5 13.5 8 9 12.5', () => this.at.forward?.());
  private readonly address = element('input', { 'aria-label': 'Address', spellcheck: 'false', autocomplete: 'off' });
  readonly element: HTMLElement;

  constructor(commands: Commands) {
    const width = element(
      'select',
      { 'aria-label': 'Width', title: 'Width of the page' },
      element('option', { value: '' }, 'Fit'),
      ...widths.map((pixels) => element('option', { value: String(pixels) }, `${pixels} px`)),
    );
    width.addEventListener('change', () => commands.setWidth(Number(width.value) || undefined));
    this.address.addEventListener('keydown', ({ key }) => {
      if (key === 'Enter') commands.visit(this.address.value.trim());
      if (key === 'Escape') this.address.value = this.at.address ?? '';
    });
    const reload = iconButton('Reload', 'M13 8a5 5 0 1 1-1.7-3.8L13 5.7M13 2v4H9', () => commands.reload());
    this.element = element('nav', { 'aria-label': 'Browser' }, this.back, this.forward, reload, this.address, width);
  }

  show(at: Whereabouts): void {
    const isTyping = document.activeElement === this.address && at.address === this.at.address;
    if (at.address !== undefined && !isTyping) this.address.value = at.address;
    // A disabled button would drop the focus, and swallow the editor's shortcuts.
    this.back.ariaDisabled = String(!at.back);
    this.forward.ariaDisabled = String(!at.forward);
    this.at = at;
  }
}

function iconButton(label: string, path: string, action: () => void): HTMLButtonElement {
  const made = button({ class: 'icon', 'aria-label': label, title: label }, action);
  made.innerHTML = `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
  return made;
}
