// The contents of the toolbar's panels.

import { button, duration, element } from './dom';
import { placeLink } from './notice';
import type { Page } from './page';
import type { Pair, Report } from './protocol';

export interface Panel {
  label: string;
  title: string;
  count?(report: Report): number;
  /** Whether the panel holds the reader's input, which a new report must not replace. */
  editable?: boolean;
  render(page: Page, report: Report): HTMLElement;
}

export const fieldsPanel: Panel = {
  label: 'Fields',
  title: 'Form fields (ff)',
  count: ({ fields = [] }) => fields.length,
  editable: true,
  render: fieldsForm,
};

export const panels: Panel[] = [
  fieldsPanel,
  { label: 'HTML', title: 'HTML source', render: sourcePanel },
  { label: 'SQL', title: 'SQL statements', count: ({ queries = [] }) => queries.length, render: queriesPanel },
  {
    label: 'Effects',
    title: 'Mail, shell and file effects',
    count: ({ effects = [] }) => effects.length,
    render: effectsPanel,
  },
];

function fieldsForm(page: Page, { fields = [], problem }: Report): HTMLElement {
  const wanted = (problem?.wanted ?? []).map(fieldRow);
  for (const row of wanted) row.classList.add('wanted');
  const rows = element('div', {}, ...fields.map(fieldRow), ...wanted);
  if (!rows.firstChild) rows.append(fieldRow(undefined));
  const add = () => {
    rows.appendChild(fieldRow(undefined)).querySelector('input')?.focus();
  };
  const restore = () => {
    page.send({ type: 'fields', fields: null });
  };
  const form = element(
    'form',
    {},
    rows,
    element(
      'div',
      { class: 'actions' },
      button({}, add, 'Add field'),
      button({ title: 'Go back to the fields of the request or of heitml.toml' }, restore, 'Restore'),
      element('button', { class: 'primary' }, 'Apply'),
    ),
  );
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    event.stopPropagation();
    page.send({ type: 'fields', fields: [...rows.children].map(readField).filter(({ name }) => name !== '') });
  });
  return form;
}

function fieldRow(field: Pair | undefined): HTMLElement {
  const common = { spellcheck: 'false', autocomplete: 'off' };
  const name = element('input', { ...common, 'aria-label': 'Name', placeholder: 'name' });
  // An input would drop the line ends of a submitted text.
  const value = element(field?.value.includes('\n') ? 'textarea' : 'input', {
    ...common,
    'aria-label': 'Value',
    placeholder: 'value',
  });
  name.value = field?.name ?? '';
  value.value = field?.value ?? '';
  const remove = () => {
    row.closest('form')?.querySelector<HTMLElement>('.actions button')?.focus();
    row.remove();
  };
  const row: HTMLElement = element(
    'div',
    { class: 'field' },
    name,
    value,
    button({ class: 'icon', 'aria-label': 'Remove field', title: 'Remove field' }, remove, '×'),
  );
  return row;
}

function readField(row: Element): Pair {
  const [name, value] = row.querySelectorAll<HTMLInputElement>('input,textarea');
  return { name: name?.value.trim() ?? '', value: value?.value ?? '' };
}

const tagOrGap = /(<[!/a-z][^<>]*>|(?:\r?\n[ \t]*){3,}\r?\n)/i;

/** Every definition and include leaves its line end in the output, so a page often starts with a screenful of them. */
function gap(blank: string): HTMLElement {
  return element('span', { class: 'gap', 'data-lines': String(blank.split('\n').length - 2) }, blank);
}

function sourcePanel(page: Page): HTMLElement {
  if (page.html === '') return element('p', { class: 'empty' }, 'The page printed nothing.');
  const source = element('pre', { class: 'source' });
  // Colouring a huge page would take longer than an edit may.
  const parts = page.html.length < 200_000 ? page.html.split(tagOrGap) : [page.html];
  parts.forEach((part, index) => {
    source.append(index % 2 === 0 ? part : part.startsWith('<') ? element('span', { class: 'tag' }, part) : gap(part));
  });
  return source;
}

function queriesPanel(page: Page, { queries = [], omittedQueries, replay }: Report): HTMLElement {
  return list(
    'No SQL ran.',
    omittedQueries,
    replay,
    queries.map(({ statement, milliseconds, outcome, place }) =>
      element(
        'li',
        {},
        element('pre', {}, statement),
        element(
          'div',
          { class: 'facts' },
          element('span', {}, duration(milliseconds)),
          element('span', {}, outcome),
          placeLink(page, place),
        ),
      ),
    ),
  );
}

function effectsPanel(page: Page, { effects = [], omittedEffects, replay }: Report): HTMLElement {
  return list(
    'No mail, shell command or file.',
    omittedEffects,
    replay,
    effects.map(({ kind, summary, body, outcome, place }) =>
      element(
        'li',
        {},
        element('div', { class: 'summary' }, element('span', { class: 'kind' }, kind), summary),
        body ? element('pre', {}, body) : undefined,
        element('div', { class: 'facts' }, element('span', {}, outcome), placeLink(page, place)),
      ),
    ),
  );
}

function list(
  whenEmpty: string,
  omitted: number | undefined,
  replay: boolean | undefined,
  items: HTMLElement[],
): HTMLElement {
  if (replay && items.length > 0)
    items.unshift(element('li', { class: 'empty' }, 'Replayed for an edit: nothing was changed.'));
  if (omitted) items.push(element('li', { class: 'empty' }, `… and ${omitted} more.`));
  return items.length > 0 ? element('ol', {}, ...items) : element('p', { class: 'empty' }, whenEmpty);
}
