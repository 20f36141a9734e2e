import { refreshAssets } from './assets';
import { Connection, type Listener } from './connection';
import { Highlight } from './highlight';
import type { Layer } from './layer';
import { Memory } from './memory';
import { loadSignature, patch } from './patch';
import { pair, parse, succeed } from './printed';
import type { ClientMessage, Extent, Output, Report, ServerMessage } from './protocol';
import { SourceMap } from './sourcemap';

/** The query parameter that asks for a view's latest output instead of a new run of its page. */
export const resumeParameter = 'heitml-view';

/** What the server wrote into the document's script tag. */
export interface Boot {
  view: string;
  revision: number;
  socket: URL;
  /** Whether the page answers a POST. */
  posted: boolean;
  /** The memory of the document that this one replaces. */
  state: string | undefined;
}

/** Who shows a page's report: the toolbar of the outermost frame. */
export interface Observer {
  pageChanged(page: Page): void;
  pageClosed(page: Page): void;
  showLocation(text: string): void;
  say(text: string): void;
}

interface Shown {
  output: Output;
  printed: Document;
  signature: string;
  map?: SourceMap;
}

/** Keeps one document, a whole window or a frame, in step with its view on the server. */
export class Page implements Listener {
  report: Report | undefined;
  connected = true;

  private readonly connection: Connection;
  private readonly memory: Memory;
  private readonly highlight: Highlight;
  private shown: Shown | undefined;
  private backlog: ServerMessage[] | undefined = [];
  private awaitingMap: ((map: SourceMap) => void) | undefined;
  /** Whether a highlight that waits for the map is to be scrolled to. An editor may report one move twice. */
  private revealDue = false;
  private leaving = false;

  constructor(
    private readonly boot: Boot,
    private readonly layer: Layer,
    private readonly observer: Observer,
  ) {
    this.memory = new Memory(boot.state);
    this.highlight = new Highlight(layer.root);
    this.connection = new Connection(() => this.socketAddress(), this);
    addEventListener('pagehide', () => {
      observer.pageClosed(this);
    });
    document.addEventListener('DOMContentLoaded', () => {
      this.start();
    });
  }

  /** The page's output as it was printed. */
  get html(): string {
    return this.shown?.output.printed ?? this.shown?.output.html ?? '';
  }

  get offersAddress(): string {
    return new URL(`offers?view=${this.boot.view}`, this.boot.socket).href;
  }

  /** Runs the page again, unless that would submit a form twice. */
  reload(): void {
    if (this.boot.posted) this.load();
    else location.reload();
  }

  send(message: ClientMessage): void {
    this.connection.send(message);
  }

  /** Asks for the source of what is shown at a point of the viewport. */
  jumpFrom(target: Node, x: number, y: number): void {
    this.withMap((map) => {
      const offset = map.offsetAt(target, x, y);
      if (offset !== undefined && this.shown) this.send({ type: 'jump', revision: this.shown.output.revision, offset });
    });
  }

  connectionChanged(open: boolean): void {
    this.connected = open;
    this.observer.pageChanged(this);
  }

  receive(message: ServerMessage): void {
    if (this.backlog) this.backlog.push(message);
    else if (!this.leaving || message.type === 'reload') this.handle(message);
  }

  private socketAddress(): URL {
    const address = new URL(this.boot.socket);
    address.searchParams.set('view', this.boot.view);
    address.searchParams.set('loaded', String(this.boot.revision));
    if (this.shown) address.searchParams.set('shown', String(this.shown.output.revision));
    return address;
  }

  private start(): void {
    this.layer.mount();
    if (this.boot.state) {
      this.memory.restore();
      // Images that were still loading may have made the page too short.
      addEventListener('load', () => {
        this.memory.save();
        this.memory.restoreScroll();
      });
    }
    const backlog = this.backlog ?? [];
    this.backlog = undefined;
    for (const message of backlog) this.receive(message);
  }

  private handle(message: ServerMessage): void {
    switch (message.type) {
      case 'render':
        if (message.output) this.show(message.output);
        if (message.report?.hint && message.report.hint !== this.report?.hint) this.observer.say(message.report.hint);
        this.report = message.report ?? this.report;
        this.observer.pageChanged(this);
        break;
      case 'marked':
        this.acceptMarks(message.output);
        break;
      case 'highlight':
        this.showHighlight(message.revision, message.extents ?? [], message.reveal ?? false);
        break;
      case 'assets':
        this.showAssets(message.paths);
        break;
      case 'location':
        this.observer.showLocation(message.text);
        break;
      case 'say':
        this.observer.say(message.text);
        break;
      case 'visit':
        location.assign(message.url);
        break;
      case 'reload':
        this.load();
        break;
    }
  }

  private show(output: Output): void {
    const parsed = parse(output.html);
    const before = this.shown;
    const after = { output, printed: before?.printed ?? parsed, signature: loadSignature(parsed) };
    this.shown = after;
    if (!before) {
      pair(parsed.documentElement, document.documentElement);
      return;
    }
    this.revealDue = false;
    this.highlight.clear();
    this.memory.save();
    if (before.signature !== after.signature || !patch(before.printed.documentElement, parsed.documentElement)) {
      this.leave();
      return;
    }
    this.layer.mount();
    this.memory.restore();
  }

  private showAssets(paths: string[]): void {
    const replaced = (old: Element, successor: Element) => {
      if (this.shown) succeed(this.shown.printed, old, successor);
    };
    if (refreshAssets(paths, replaced)) return;
    this.memory.save();
    this.leave();
  }

  /** Leaves the memory with the server, which answers "reload". A framed page may have no storage of its own. */
  private leave(): void {
    this.leaving = true;
    this.send({ type: 'keep', state: this.memory.serialize() });
  }

  /** Replaces the document by a GET, which never repeats a form's submission. */
  private load(): void {
    this.leaving = true;
    const address = new URL(location.href);
    address.search += `${address.search ? '&' : ''}${resumeParameter}=${this.boot.view}`;
    location.replace(address);
  }

  private showHighlight(revision: number, extents: Extent[], reveal: boolean): void {
    if (extents.length === 0) {
      this.awaitingMap = undefined;
      this.revealDue = false;
      this.highlight.clear();
      return;
    }
    this.revealDue ||= reveal;
    this.withMap((map) => {
      if (revision === this.shown?.output.revision) this.highlight.show(map.shapesOf(extents), this.revealDue);
      this.revealDue = false;
    });
  }

  private withMap(use: (map: SourceMap) => void): void {
    if (this.shown?.map) {
      use(this.shown.map);
      return;
    }
    this.awaitingMap = use;
    this.send({ type: 'mark' });
  }

  private acceptMarks(marked: Output): void {
    if (marked.revision !== this.shown?.output.revision) return;
    this.shown.map ??= new SourceMap(this.shown.printed, marked.html);
    this.awaitingMap?.(this.shown.map);
    this.awaitingMap = undefined;
  }
}
