// What a page's scripts reach as `parent`, `top` and `opener`. The real `top` is the editor, and the sandbox would
// refuse `parent.main.location = …`. So they get stand-ins, whose `location` the pane sets for them.

import { resolve } from './address';
import { type Frame, isOpen, outermostOf } from './frames';

type Go = (frame: Frame, url: URL | undefined, replace?: boolean) => void;

/** The frame whose document a script has just reached, and so may set `document.location` of. */
let reached: Frame | undefined;

/** The frame behind each stand-in, whoever it was made for. */
const behind = new WeakMap<object, Frame>();

/** Returns other frames as the scripts of `viewer` are to see them. */
export function relativesOf(viewer: Frame, go: Go): (frame: Frame) => Frame {
  const standIns = new WeakMap<Frame, Frame>();

  function locationOf(frame: Frame): object {
    const visit = (address: unknown, replace = false) => {
      go(frame, resolve(String(address), viewer.document.baseURI), replace);
    };
    const own: Record<PropertyKey, unknown> = {
      assign: (address: unknown) => visit(address),
      replace: (address: unknown) => visit(address, true),
    };
    return forward(
      frame.location,
      (name) => own[name],
      (name, value) => (name === 'href' ? visit(value) : void Reflect.set(frame.location, name, value)),
    );
  }

  function read(frame: Frame, name: PropertyKey): unknown {
    if (name === 'location') return locationOf(frame);
    if (name === 'top') return see(isOpen(frame) ? outermostOf(frame) : outermostOf(viewer));
    if (name === 'document') {
      reached = frame;
      setTimeout(() => (reached = undefined));
    }
    const relative = frameOf(Reflect.get(frame, name));
    return relative && see(relative);
  }

  function write(frame: Frame, name: PropertyKey, value: unknown): void {
    if (name === 'location') Reflect.set(locationOf(frame), 'href', value);
    else Reflect.set(frame, name, value);
  }

  function see(frame: Frame): Frame {
    if (frame === viewer) return frame;
    const standIn =
      standIns.get(frame) ??
      forward(
        frame,
        (name) => read(frame, name),
        (name, value) => write(frame, name, value),
      );
    standIns.set(frame, standIn);
    behind.set(standIn, frame);
    return standIn;
  }
  return see;
}

/** Returns an object that acts as `real`, except where `get` has something and for all that is set. */
function forward<T extends object>(
  real: T,
  get: (name: PropertyKey) => unknown,
  set: (name: PropertyKey, value: unknown) => void,
): T {
  // A proxy of the object itself could not differ from it in `location`.
  return new Proxy({} as T, {
    has: (_, name) => name in real,
    get(_, name) {
      const value: unknown = get(name) ?? Reflect.get(real, name);
      if (typeof value !== 'function') return value;
      // The browser's methods, which have no prototype, refuse to run on a proxy.
      return Object.hasOwn(value, 'prototype') ? value : (value.bind(real) as unknown);
    },
    set(_, name, value) {
      set(name, value);
      return true;
    },
  });
}

/** The frame that a value is, or stands in for. */
function frameOf(value: unknown): Frame | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  return behind.get(value) ?? ((value as Frame).window === value ? (value as Frame) : undefined);
}

const top = String.raw`(?<![\w$.])(?:(?:window|self)\.)?top\b`;
const other = String.raw`(?:window\.)?(?:self|window|parent)\b`;
const member = String.raw`(?:location|frames|document|[\w$]+\.(?:location|document))\b`;
const topAsFrame = new RegExp(
  String.raw`${top}(?=\.${member}|\s*[!=]==?\s*${other})|(?<=\b${other}\s*[!=]==?\s*)${top}`,
  'g',
);

/** `top` cannot be replaced, so where a script plainly means the frame, it is made to ask its document. */
export function withOwnTop(script: string): string {
  return script.replace(topAsFrame, 'document.top');
}

/** Applies withOwnTop to each script of a loading page. The parser lets observers run before it runs one. */
export function redirectTopInScripts(page: Document): void {
  const observer = new MutationObserver(() => {
    const script = [...page.querySelectorAll('script:not([src],[type$=json])')].at(-1);
    if (script?.textContent.match(topAsFrame)) script.textContent = withOwnTop(script.textContent);
  });
  observer.observe(page, { childList: true, subtree: true, characterData: true });
  page.addEventListener('DOMContentLoaded', () => observer.disconnect());
}

/** Carries out a navigation that got past the stand-ins. Chromium's refusal names the address but not the frame. */
export function recoverNavigation(event: ErrorEvent, go: Go): void {
  const address = /permission to navigate the target frame to '(.*)'/.exec(event.message)?.[1];
  if (address === undefined) return;
  event.preventDefault();
  const from = event.currentTarget as Frame;
  const frame = reached ?? outermostOf(from);
  const url = resolve(address, from.document.baseURI);
  // A page that breaks out of frames would take the pane for one each time it loads.
  if (frame !== from || url?.href !== from.location.href) go(frame, url);
}
