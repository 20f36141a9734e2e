// The tree of the site's frames. The pane's own window is above it, and is no part of it.

/** A frame's window, with the classes of its own realm. */
export type Frame = Window & typeof globalThis;

/** Whether scripts may look into a frame: it shows neither another site nor the browser's error page. */
export function isOpen(frame: Window): boolean {
  try {
    return frame.location.href !== '';
  } catch {
    return false;
  }
}

/** The frame that holds this one. As in a browser, an outermost frame is its own parent. */
export function parentOf(frame: Frame): Frame {
  const holder = frame.frameElement?.ownerDocument.defaultView;
  return holder && holder !== window ? holder : frame;
}

export function outermostOf(frame: Frame): Frame {
  return parentOf(frame) === frame ? frame : outermostOf(parentOf(frame));
}

export function frameIn(holder: Element): Frame {
  return (holder as HTMLIFrameElement).contentWindow as Frame;
}

/** The elements of all frames within a window, the outer ones first. */
function holdersIn(frame: Window): Element[] {
  const holders = isOpen(frame) ? [...frame.document.querySelectorAll('frame,iframe')] : [];
  return holders.flatMap((holder) => [holder, ...holdersIn(frameIn(holder))]);
}

/** A frame and those within it, as far as they are open. */
export function withDescendants(frame: Frame): Frame[] {
  return [frame, ...holdersIn(frame).map(frameIn)].filter(isOpen);
}

/** The frame that a link's target names, or undefined if it takes a new window. */
export function findTarget(target: string, from: Frame): Frame | undefined {
  switch (target.toLowerCase()) {
    case '':
    case '_self':
      return from;
    case '_parent':
      return parentOf(from);
    case '_top':
      return outermostOf(from);
    case '_blank':
      return undefined;
  }
  if (from.name === target) return from;
  const isNamed = (holder: Element) =>
    (isOpen(frameIn(holder)) ? frameIn(holder).name : holder.getAttribute('name')) === target;
  const holder = [from, outermostOf(from), window].flatMap(holdersIn).find(isNamed);
  return holder && frameIn(holder);
}
