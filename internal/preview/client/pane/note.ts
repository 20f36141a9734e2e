// A line under the pane's bar, for what must be said without taking the keyboard.

import { button, element } from '../dom';

export const note = element('div', { class: 'note', role: 'status', hidden: '' });

export interface Action {
  label: string;
  run: () => void;
}

export function say(text: string, action?: Action): void {
  const act = () => {
    hideNote();
    action?.run();
  };
  note.replaceChildren(
    element('span', {}, text),
    action ? button({ class: 'primary' }, act, action.label) : '',
    button({ class: 'icon', 'aria-label': 'Hide the message' }, hideNote, '×'),
  );
  note.hidden = false;
}

export function hideNote(): void {
  // A hidden button would drop the focus, and the pane with it.
  if (note.contains(document.activeElement)) document.body.focus();
  note.hidden = true;
}
