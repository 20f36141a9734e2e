// What the reader did to the page: typed input, focus and scroll position.
//
// Patching keeps most of it by keeping the nodes. This memory covers the rest: a control that a half-typed tag
// swallows for a few keystrokes, a page that is briefly too short to scroll, and a page that is loaded anew.

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;
type Entry = string | boolean | string[];
type Point = [x: number, y: number];

interface Focus {
  key: string;
  start: number | null;
  end: number | null;
}

interface State {
  entries: Record<string, Entry>;
  focus?: Focus | undefined;
  scroll: Point;
}

export class Memory {
  private readonly state: State;
  private readonly edited = new Set<EventTarget | null>();
  /** Where the last restore left the page, which is short of the wanted position if the page was too short. */
  private reached: Point = [0, 0];

  constructor(saved: string | undefined) {
    this.state = saved ? (JSON.parse(saved) as State) : { entries: {}, scroll: [0, 0] };
    addEventListener('input', ({ target }) => this.edited.add(target), true);
    addEventListener(
      'reset',
      () => {
        this.edited.clear();
        this.state.entries = {};
      },
      true,
    );
  }

  /** Notes the present state. Call it before changing the document. */
  save(): void {
    for (const [key, control] of controls()) {
      if (this.edited.has(control) || key in this.state.entries) this.state.entries[key] = read(control);
      if (key === this.state.focus?.key) this.state.focus = undefined;
      if (control === document.activeElement && document.hasFocus()) this.state.focus = focusOf(key, control);
    }
    this.edited.clear();
    if (scrollX !== this.reached[0] || scrollY !== this.reached[1]) this.state.scroll = [scrollX, scrollY];
  }

  restore(): void {
    const { entries, focus } = this.state;
    for (const [key, control] of controls()) {
      const entry = entries[key];
      if (entry !== undefined) write(control, entry);
      if (key === focus?.key) refocus(control, focus);
    }
    this.restoreScroll();
  }

  restoreScroll(): void {
    const [left, top] = this.state.scroll;
    scrollTo({ left, top, behavior: 'instant' });
    this.reached = [scrollX, scrollY];
  }

  /** The state last saved, for the constructor of the next document. */
  serialize(): string {
    return JSON.stringify(this.state);
  }
}

/** Names each control in a way that outlasts edits around it. */
function controls(): Map<string, Control> {
  const found = new Map<string, Control>();
  const counts = new Map<string, number>();
  for (const control of document.querySelectorAll<Control>('input:not([type=hidden i]),select,textarea')) {
    const name = [control.type, control.name || control.id, isChoice(control) ? control.value : ''].join(' ');
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    found.set(`${name} ${count}`, control);
  }
  return found;
}

function isChoice(control: Control): control is HTMLInputElement & { type: 'checkbox' | 'radio' } {
  return control.type === 'checkbox' || control.type === 'radio';
}

function read(control: Control): Entry {
  if (control instanceof HTMLSelectElement) return [...control.selectedOptions].map((option) => option.value);
  return isChoice(control) ? control.checked : control.value;
}

function write(control: Control, entry: Entry): void {
  if (control instanceof HTMLSelectElement) {
    if (!Array.isArray(entry)) return;
    for (const option of control.options) option.selected = entry.includes(option.value);
  } else if (isChoice(control)) {
    control.checked = entry === true;
  } else if (control.type !== 'file' && control.value !== entry) {
    control.value = String(entry);
  }
}

function focusOf(key: string, control: Control): Focus {
  if (control instanceof HTMLSelectElement) return { key, start: null, end: null };
  return { key, start: control.selectionStart, end: control.selectionEnd };
}

function refocus(control: Control, { start, end }: Focus): void {
  // Taking the focus from elsewhere would take it from the editor in which the reader is typing.
  if (!document.hasFocus() || document.activeElement !== document.body) return;
  control.focus({ preventScroll: true });
  if (start !== null && !(control instanceof HTMLSelectElement)) control.setSelectionRange(start, end);
}
