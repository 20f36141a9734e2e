// alert, confirm and prompt, which the sandbox turns off. The page's script must wait for the answer.

import { prefix } from './address';
import { type Frame, isOpen } from './frames';
import { say } from './note';

type Kind = 'alert' | 'confirm' | 'prompt';

/** Null if the user has cancelled, and else the text of a prompt or "". */
type Answer = string | null;

/** A script that asks more often in one go is stopped: there is no tab to close. */
const mostInARow = 25;
let inARow = 0;

/** The last answer to each question. An edit loads a page anew, and it asks again while the user types elsewhere. */
const answers = new Map<string, Answer>();

/** `reload` loads the page anew, so that it repeats a question that it could not ask. */
export function provideDialogs(frame: Frame, reload: () => void): void {
  const ask = (kind: Kind, message: unknown, value: unknown = '') => answer(kind, String(message), String(value), reload);
  frame.alert = (message: unknown = '') => void ask('alert', message);
  frame.confirm = (message = '') => ask('confirm', message) !== null;
  frame.prompt = (message = '', value) => ask('prompt', message, value);
}

function answer(kind: Kind, message: string, value: string, reload: () => void): Answer {
  if (inARow++ === 0) setTimeout(() => (inARow = 0));
  if (inARow > mostInARow) throw new Error(`The preview stopped a script after ${mostInARow} dialogs in a row.`);
  const question = `${kind} ${message}`;
  if (document.hasFocus()) {
    answers.set(question, top && isOpen(top) ? askInTab(top, kind, message, value) : askEditor(kind, message, value));
  } else if (kind === 'alert') {
    say(`The page says: ${message}`);
  } else {
    say(`The page asks: ${message}`, { label: 'Reload and answer', run: reload });
  }
  return answers.get(question) ?? null;
}

/**
 * An editor in a browser may have the pane's origin, and so its thread. It could then show nothing while the script
 * waits, but its own window is outside the sandbox and has the browser's dialogs.
 */
function askInTab(tab: Window, kind: Kind, message: string, value: string): Answer {
  if (kind === 'prompt') return tab.prompt(message, value);
  if (kind === 'confirm') return tab.confirm(message) ? '' : null;
  tab.alert(message);
  return '';
}

function askEditor(kind: Kind, message: string, value: string): Answer {
  const request = new XMLHttpRequest();
  request.open('POST', `${prefix}/_heitml/dialog`, false);
  try {
    request.send(JSON.stringify({ kind, message, value }));
    if (request.status === 200) return JSON.parse(request.responseText) as Answer;
  } catch {
    // The server has stopped, or the page is being left.
  }
  say(`The editor could not show the page's dialog: ${message}`);
  return null;
}
