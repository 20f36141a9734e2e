import styles from './layer.css';

const privateEvents = ['keydown', 'keyup', 'keypress', 'click', 'dblclick', 'mousedown', 'mouseup', 'input', 'change'];

/** The preview's own surface above the page, which the page's styles and event handlers do not reach. */
export class Layer {
  readonly host = document.createElement('heitml-preview');
  readonly root = this.host.attachShadow({ mode: 'open' });

  constructor() {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
    this.root.adoptedStyleSheets = [sheet];
    this.host.popover = 'manual';
    for (const name of privateEvents) {
      this.root.addEventListener(name, (event) => {
        event.stopPropagation();
      });
    }
  }

  /** Goes beside the body: inside, it would change what `:last-child` matches, and a frameset has no inside. */
  mount(): void {
    if (this.host.isConnected) return;
    document.documentElement.append(this.host);
    this.host.showPopover();
  }
}
