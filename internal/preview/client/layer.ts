import common from './common.css';
import styles from './layer.css';

const privateEvents = ['keydown', 'keyup', 'keypress', 'click', 'dblclick', 'mousedown', 'mouseup', 'input', 'change'];

/** The preview's own surface above the page, which the page's styles and event handlers do not reach. */
export class Layer {
  readonly host = document.createElement('heitml-preview');
  readonly root = this.host.attachShadow({ mode: 'open' });
  private readonly theme = new CSSStyleSheet();
  private declarations = '';

  constructor() {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(common + styles);
    this.root.adoptedStyleSheets = [sheet, this.theme];
    this.host.popover = 'manual';
    for (const name of privateEvents) {
      this.root.addEventListener(name, (event) => {
        event.stopPropagation();
      });
    }
  }

  setTheme(declarations: string): void {
    if (declarations !== this.declarations) this.theme.replaceSync(`:host > * { ${declarations} }`);
    this.declarations = declarations;
  }

  /** Goes beside the body: inside, it would change what `:last-child` matches, and a frameset has no inside. */
  mount(): void {
    if (this.host.isConnected) return;
    document.documentElement.append(this.host);
    this.host.showPopover();
  }
}
