import { button, duration, element } from './dom';
import { notice } from './notice';
import { Offers } from './offer';
import type { Observer, Page } from './page';
import { fieldsPanel, type Panel, panels } from './panels';
import type { Problem, Report } from './protocol';

const toastMilliseconds = 4000;

/** The one toolbar of a window. It reports on the window's page and on the pages in its frames. */
export class Toolbar implements Observer {
  readonly offers = new Offers();
  private readonly pages: Page[] = [];
  private chosen: Page | undefined;
  private openPanel: Panel | undefined;
  /** What the notice and an editable panel show, so that they are rebuilt only when that changes. */
  private noticeKey = '';
  private panelKey = '';
  private toastTimer = 0;
  private returnFocus: HTMLElement | undefined;

  private readonly notices = element('div', { class: 'notices' });
  private readonly toast = element('div', { class: 'toast card', role: 'status' });
  private readonly title = element('h2');
  private readonly content = element('div', { class: 'content', tabindex: '0' });
  private readonly chooser = element('select', { 'aria-label': 'Frame' });
  private readonly status = button({ class: 'status' }, this.fold.bind(this));
  private readonly tabs = new Map(panels.map((panel) => [panel, this.tab(panel)]));
  private readonly bar = element(
    'div',
    { class: 'bar card', role: 'toolbar', 'aria-label': 'heitml preview' },
    ...this.tabs.values(),
    button({ title: 'Reset the scratch database and the sessions' }, this.reset.bind(this), 'Reset data'),
    this.status,
  );
  private readonly panel = element(
    'section',
    { class: 'panel card', 'aria-label': 'Details', hidden: '' },
    element(
      'header',
      {},
      this.title,
      this.chooser,
      button({ class: 'icon', 'aria-label': 'Close', title: 'Close (Esc)' }, this.escape.bind(this), '×'),
    ),
    this.content,
  );

  constructor(private readonly root: ShadowRoot) {
    root.append(element('div', { class: 'dock' }, this.bar, this.panel, this.notices, this.toast));
    root.addEventListener('keydown', (event) => {
      this.handleKey(event as KeyboardEvent);
    });
    this.chooser.addEventListener('change', () => {
      this.chosen = this.reporting[this.chooser.selectedIndex];
      this.refresh();
    });
    this.refresh();
  }

  /** Makes Alt+Shift+H in `frame` move the focus to the toolbar. */
  listenForShortcut(frame: Window): void {
    const enter = (event: KeyboardEvent) => {
      if (!event.altKey || !event.shiftKey || event.code !== 'KeyH') return;
      event.preventDefault();
      if (!this.root.activeElement)
        this.returnFocus = (frame.document.activeElement as HTMLElement | null) ?? undefined;
      this.bar.classList.remove('folded');
      this.refresh();
      this.bar.querySelector('button')?.focus();
    };
    frame.addEventListener('keydown', enter, true);
  }

  pageChanged(page: Page): void {
    if (!this.pages.includes(page)) this.pages.push(page);
    this.refresh();
  }

  pageClosed(page: Page): void {
    if (this.pages.includes(page)) this.pages.splice(this.pages.indexOf(page), 1);
    if (this.chosen === page) this.chosen = undefined;
    this.refresh();
  }

  /** Without an editor to show a place, names it and copies it. */
  showLocation(text: string): void {
    this.say(text);
    if (!isSecureContext) return;
    navigator.clipboard.writeText(text).then(
      () => {
        this.say(`${text} (copied)`);
      },
      () => undefined,
    );
  }

  /** The pages that have run, which the server's own have not. */
  private get reporting(): Page[] {
    return this.pages.filter((page) => page.report);
  }

  /** The page that the panels are about: the reader's choice, else the one that loaded last. */
  private get page(): Page | undefined {
    return this.chosen ?? this.reporting.at(-1);
  }

  private tab(panel: Panel): HTMLButtonElement {
    const toggle = () => this.showPanel(this.openPanel === panel ? undefined : panel);
    return button({ title: panel.title }, toggle, panel.label, element('span', { class: 'count' }));
  }

  private showPanel(panel: Panel | undefined): void {
    this.openPanel = panel;
    this.refresh();
    this.content.scrollTop = 0;
    if (panel?.editable) this.content.querySelector<HTMLElement>('.wanted [aria-label=Value]')?.focus();
    if (panel?.editable && !this.content.contains(this.root.activeElement)) this.content.querySelector('input')?.focus();
  }

  private reset(): void {
    this.page?.send({ type: 'reset' });
    this.say(this.page?.connected ? 'The database and the sessions are reset.' : 'The preview has stopped.');
  }

  /** The status button brings back a hidden notice; otherwise it folds and unfolds the bar. */
  private fold(): void {
    if (this.notices.hidden) this.notices.hidden = false;
    else if (this.bar.classList.toggle('folded')) this.openPanel = undefined;
    this.refresh();
  }

  private escape(): void {
    if (this.openPanel) {
      this.tabs.get(this.openPanel)?.focus();
      this.openPanel = undefined;
      this.refresh();
    } else if (this.notices.firstChild && !this.notices.hidden) {
      this.hideNotice();
    } else {
      (this.root.activeElement as HTMLElement | null)?.blur();
      this.returnFocus?.focus();
    }
  }

  private hideNotice(): void {
    this.notices.hidden = true;
    this.status.focus();
  }

  private handleKey(event: KeyboardEvent): void {
    if (event.key === 'Escape') this.escape();
    const buttons = [...this.bar.querySelectorAll('button')];
    const index = buttons.indexOf(event.target as HTMLButtonElement);
    const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (index < 0 || target === undefined) return;
    event.preventDefault();
    buttons.at(target % buttons.length)?.focus();
  }

  say(text: string): void {
    this.toast.textContent = text;
    clearTimeout(this.toastTimer);
    this.toastTimer = setTimeout(() => (this.toast.textContent = ''), toastMilliseconds);
  }

  private refresh(): void {
    const report = this.page?.report;
    this.bar.hidden = this.reporting.length === 0;
    for (const [panel, tab] of this.tabs) {
      tab.setAttribute('aria-expanded', String(panel === this.openPanel));
      const count = report && panel.count?.(report);
      tab.lastElementChild?.replaceChildren(count ? String(count) : '');
    }
    const failing = this.pages.find((page) => page.report?.problem);
    this.refreshStatus(report, failing?.report?.problem);
    this.refreshNotice(failing);
    this.refreshPanel(report);
  }

  private refreshStatus(report: Report | undefined, problem: Problem | undefined): void {
    const offline = this.pages.some((page) => !page.connected);
    const [state, label] = offline ? ['offline', 'Disconnected'] : statusOf(report, problem);
    this.status.dataset['state'] = state;
    this.status.replaceChildren(element('span', {}, label));
    this.status.title = `${this.bar.classList.contains('folded') ? 'Unfold' : 'Fold'} the heitml toolbar (Alt+Shift+H focuses it)`;
    this.status.setAttribute('aria-label', `${label}. ${this.status.title}`);
  }

  private refreshNotice(page: Page | undefined): void {
    const problem = page?.report?.problem;
    const key = problem ? JSON.stringify(problem) : '';
    if (key === this.noticeKey) {
      if (problem?.lacks) this.offers.renew();
      return;
    }
    this.noticeKey = key;
    this.notices.hidden = false;
    this.notices.replaceChildren();
    if (!page || !problem) return;
    const editFields = () => {
      this.chosen = page;
      this.bar.classList.remove('folded');
      this.showPanel(fieldsPanel);
    };
    const offers = problem.lacks && this.offers.frameFor(page);
    this.notices.append(notice(page, problem, { dismiss: this.hideNotice.bind(this), editFields, offers }));
  }

  private refreshPanel(report: Report | undefined): void {
    const { page, openPanel } = this;
    this.panel.hidden = !openPanel || !report;
    const key = openPanel?.editable && report ? JSON.stringify([report.file, report.fields, report.problem?.wanted]) : '';
    const unchanged = key !== '' && key === this.panelKey;
    this.panelKey = key;
    if (!page || !openPanel || !report) return;
    this.title.textContent = openPanel.title;
    this.chooser.hidden = this.reporting.length < 2;
    this.chooser.replaceChildren(...this.reporting.map((each) => element('option', {}, each.report?.file)));
    this.chooser.selectedIndex = this.reporting.indexOf(page);
    if (unchanged) return;
    const hadFocus = this.content.contains(this.root.activeElement);
    this.content.replaceChildren(openPanel.render(page, report));
    if (hadFocus) this.content.focus();
  }
}

function statusOf(report: Report | undefined, problem: Problem | undefined): [state: string, label: string] {
  if (!problem) return ['live', report ? duration(report.milliseconds) : ''];
  return problem.message ? ['failing', 'Error'] : ['partial', 'Incomplete'];
}
