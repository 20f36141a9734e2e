// The notice that lies over a page that has an error or lacks something.

import { button, element } from './dom';
import type { Page } from './page';
import type { Frame, Place, Problem } from './protocol';

/** A link that shows `place` in the editor. */
export function placeLink(page: Page, place: Place | undefined, label?: string): HTMLElement | undefined {
  if (!place) return label === undefined ? undefined : element('span', {}, label);
  const open = () => {
    page.send({ type: 'open', link: place.link });
  };
  const location = `${place.file}:${place.line}:${place.column}`;
  const verb = page.report?.hasEditor ? 'Go to' : 'Copy';
  return button({ class: 'link', title: `${verb} ${location}` }, open, label ?? location);
}

export interface NoticeParts {
  dismiss: () => void;
  editFields: () => void;
  /** The buttons that would supply what the page lacks. */
  offers: HTMLElement | undefined;
}

export function notice(page: Page, problem: Problem, { dismiss, editFields, offers }: NoticeParts): HTMLElement {
  const { title, message, partial, lacks = [], stack = [] } = problem;
  const close = button({ class: 'icon', 'aria-label': 'Hide the error', title: 'Hide (Esc)' }, dismiss, '×');
  return element(
    'section',
    { class: `notice card ${partial ? 'partial' : ''} ${message ? '' : 'lacking'}`, role: 'alert' },
    element('header', {}, element('h2', {}, title), placeLink(page, problem.place), close),
    element(
      'div',
      { class: 'content' },
      message ? element('p', { class: 'message' }, message) : undefined,
      excerpt(page, problem),
      problem.sql ? element('pre', { class: 'sql' }, problem.sql) : undefined,
      ...lacks.map((lack) => element('p', { class: 'lack' }, lack.message, ' ', placeLink(page, lack.place))),
      partial ? element('p', { class: 'outcome' }, partial) : undefined,
      offers,
      nextStep(page, problem, editFields),
      ...stack.map((frame, index) => stackFrame(page, frame, index === 0 && !partial)),
    ),
  );
}

function nextStep(page: Page, { wanted, place }: Problem, editFields: () => void): HTMLElement | undefined {
  const step = (action: () => void, label: string) =>
    element('div', { class: 'actions' }, button({ class: 'primary' }, action, label));
  if (wanted) return step(editFields, 'Fill in the fields');
  const label = page.report?.hasEditor ? 'Show the source' : 'Copy the location';
  return place && step(() => page.send({ type: 'open', link: place.link }), label);
}

function excerpt(page: Page, { excerpt: parts, place }: Problem): HTMLElement | undefined {
  if (!parts || !place) return undefined;
  const [before, fault, after] = parts;
  const line = placeLink(page, place, '');
  line?.classList.replace('link', 'excerpt');
  line?.append(
    element('span', { class: 'number' }, String(place.line)),
    element('code', {}, before, element('mark', {}, fault || ' '), after),
  );
  return line;
}

function stackFrame(page: Page, { name, place, variables = [] }: Frame, open: boolean): HTMLElement {
  const rows = variables.map((variable) =>
    element('tr', {}, element('th', {}, placeLink(page, place, variable.name)), element('td', {}, variable.value)),
  );
  return element(
    'details',
    open ? { open: '' } : {},
    element('summary', {}, element('code', {}, name), ' ', placeLink(page, place)),
    rows.length > 0
      ? element('table', { class: 'variables' }, ...rows)
      : element('p', { class: 'empty' }, 'No variables.'),
  );
}
