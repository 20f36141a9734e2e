// The keyboard belongs to the editor until the user goes into the pane, and its shortcuts always do.

import { tellEditor } from './editor';
import type { Frame } from './frames';

type Method = (this: HTMLElement, ...values: unknown[]) => unknown;

/** Keeps a page's scripts from taking the focus while it is outside the pane. */
export function guardFocus(frame: Frame): void {
  const skip = () => undefined;
  const inertly = (self: HTMLElement, run: () => unknown) => {
    const { inert } = self;
    self.inert = true;
    run();
    self.inert = inert;
  };
  guard(frame, 'focus', skip);
  for (const { prototype } of [frame.HTMLElement, frame.SVGElement]) guard(prototype, 'focus', skip);
  for (const { prototype } of [frame.HTMLInputElement, frame.HTMLTextAreaElement]) guard(prototype, 'select', skip);
  for (const name of ['show', 'showModal']) guard(frame.HTMLDialogElement.prototype, name, inertly);
  for (const name of ['reportValidity', 'requestSubmit']) guard(frame.HTMLFormElement.prototype, name, inertly);
  guard(frame.HTMLLabelElement.prototype, 'click', skip);
}

function guard(owner: object, name: string, instead: (self: HTMLElement, run: () => unknown) => unknown): void {
  const original = Reflect.get(owner, name) as Method;
  const guarded: Method = function (...values) {
    const run = () => original.apply(this, values);
    return document.hasFocus() ? run() : instead(this, run);
  };
  Reflect.set(owner, name, guarded);
}

/** With Ctrl, Alt or Cmd these still edit text in the page. */
const movingKey = /^(Arrow\w+|Home|End|Backspace|Delete|Insert)$/;
const editingKey = /^[acvxyz]$/;
const modifierKey = /^(Control|Shift|Alt|AltGraph|Meta)$/;

/** Whether the last key began a shortcut of two, such as Ctrl+K V. */
let inChord = false;

export function forwardShortcut(event: KeyboardEvent): void {
  if (!event.isTrusted || modifierKey.test(event.key) || !(inChord || isShortcut(event))) return;
  const { key, code, altKey, ctrlKey, metaKey, shiftKey, repeat } = event;
  // On a Mac, Alt with a letter types a character.
  if (inChord || !altKey || ctrlKey || metaKey) event.preventDefault();
  inChord = !inChord && (ctrlKey || metaKey) && !shiftKey && key.toLowerCase() === 'k';
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- VS Code looks its keys up by this code.
  tellEditor({ type: 'key', key: { key, code, keyCode: event.keyCode, altKey, ctrlKey, metaKey, shiftKey, repeat } });
}

function isShortcut(event: KeyboardEvent): boolean {
  const { key, altKey, ctrlKey, metaKey, shiftKey } = event;
  if (/^F\d+$/.test(key)) return true;
  if (event.getModifierState('AltGraph') || movingKey.test(key)) return false;
  const letter = key.toLowerCase();
  const edits = !altKey && (shiftKey ? letter === 'z' || letter === 'v' : editingKey.test(letter));
  return (altKey || ctrlKey || metaKey) && !edits;
}
