// What the pane and the pages in it know of each other. They are bundled apart, and meet under this key.

export const paneKey = Symbol.for('heitml.pane');

/** Each document of the site is a guest of the pane. */
export interface Guest {
  /** Takes CSS declarations for the toolbar and the notices. */
  setTheme(declarations: string): void;
  /** Loads the page anew without submitting its form again. */
  reload(): void;
}

export interface Host {
  windowId: string;
  /** Must be called before the page's own scripts run. */
  admit(frame: Window, guest: Guest): void;
}

export type Hosting = Window & { [paneKey]?: Host };
