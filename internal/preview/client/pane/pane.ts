import { Connection } from '../connection';
import { display, prefix, resolve } from './address';
import { Bar } from './bar';
import type { Guest, Host } from './contract';
import { provideDialogs } from './dialogs';
import { type Frame, isOpen, outermostOf, parentOf, withDescendants } from './frames';
import { historyOf, noteEntries, stepBack, stepForward } from './history';
import { forwardShortcut, guardFocus } from './keyboard';
import { hideNote, note } from './note';
import { recoverNavigation, redirectTopInScripts, relativesOf } from './relatives';
import { Stage } from './stage';
import { Targets } from './targets';

/** A browser's window for the site, inside an editor's sandboxed frame. */
export class Pane implements Host {
  readonly windowId = String(Math.random());
  private readonly stage = new Stage(() => this.refresh());
  private readonly targets = new Targets(this.stage);
  private readonly go = this.targets.go.bind(this.targets);
  private readonly bar = new Bar({
    visit: (address) => this.visit(address),
    reload: () => this.reload(this.stage.front),
    setWidth: (width) => this.stage.setWidth(width),
  });
  private readonly guests = new WeakMap<Document, Guest>();
  /** The documents whose windows have been equipped. */
  private readonly equipped = new WeakSet<Document>();
  private theme = '';
  /** Where the main window last was, for when it shows the browser's error page. */
  private lastAddress = '/';

  constructor() {
    document.body.append(this.bar.element, note, this.stage.element);
    addEventListener('keydown', forwardShortcut, true);
    // The pane has its own session, so that it follows the editor whatever it shows.
    const socket = new URL(`${prefix}/_heitml/socket?role=pane&window=${this.windowId}`, location.href);
    new Connection(() => new URL(socket), {
      receive: (message) => message.type === 'visit' && this.visit(message.url),
      connectionChanged: () => undefined,
    });
  }

  visit(address: string): void {
    this.stage.uncover(this.stage.main);
    this.go(this.stage.main, resolve(address, `${location.origin}${prefix}/`));
  }

  setTheme(declarations: string): void {
    this.theme = declarations;
    document.body.style.cssText = declarations;
    this.refresh();
  }

  admit(frame: Window, guest: Guest): void {
    this.guests.set(frame.document, guest);
    if (frame === this.stage.main) hideNote();
    redirectTopInScripts(frame.document);
    this.refresh();
  }

  private reload(frame: Frame): void {
    if (!isOpen(frame)) this.visit(this.lastAddress);
    else (this.guests.get(frame.document) ?? frame.location).reload();
  }

  /** Equips the frames that are new, and brings the bar and the themes up to date. */
  private readonly refresh = (): void => {
    const { front, main, windows, scale } = this.stage;
    for (const frame of windows.flatMap(withDescendants)) {
      this.equip(frame);
      this.guests.get(frame.document)?.setTheme(`${this.theme};--zoom:${1 / scale}`);
    }
    noteEntries(front);
    const address = isOpen(front) ? display(front.location) : undefined;
    if (front === main && address?.startsWith('/')) this.lastAddress = address;
    const close = front === main ? undefined : () => this.stage.close(front);
    this.bar.show({ address, back: stepBack(front) ?? close, forward: stepForward(front) });
  };

  private readonly handleError = (event: ErrorEvent): void => recoverNavigation(event, this.go);

  private readonly handleLoad = ({ target }: Event): void => {
    if (target && 'contentWindow' in target) this.refresh();
  };

  private equip(frame: Frame): void {
    // document.open removes these, and adding one twice does nothing.
    frame.addEventListener('keydown', forwardShortcut, true);
    frame.addEventListener('click', this.targets.handleClick);
    frame.addEventListener('submit', this.targets.handleSubmit);
    frame.addEventListener('error', this.handleError);
    frame.document.addEventListener('load', this.handleLoad, true);
    if (this.equipped.has(frame.document)) return;
    this.equipped.add(frame.document);

    const navigation = historyOf(frame);
    navigation?.addEventListener('navigate', this.targets.handleNavigate);
    navigation?.addEventListener('currententrychange', this.refresh);
    guardFocus(frame);
    provideDialogs(frame, () => this.reload(frame));
    this.provideWindows(frame);
  }

  private provideWindows(frame: Frame): void {
    const { targets, stage } = this;
    const see = relativesOf(frame, this.go);
    const opener = stage.openerOf(frame);
    frame.parent = see(parentOf(frame));
    if (opener) frame.opener = see(opener);
    // A handler in an attribute looks in its document first, so this is its `top` too.
    Object.defineProperty(frame.Document.prototype, 'top', { configurable: true, get: () => see(outermostOf(frame)) });
    frame.close = () => stage.close(frame);
    frame.open = (address = '', target = '', features = '') => {
      const opened = targets.open(frame, String(address), target || '_blank', features);
      return opened ? see(opened) : null;
    };
    const { prototype } = frame.HTMLFormElement;
    const submit = Reflect.get<HTMLFormElement, 'submit'>(prototype, 'submit');
    prototype.submit = function (this: HTMLFormElement) {
      if (!targets.submit(frame, this, null)) submit.call(this);
    };
  }
}
