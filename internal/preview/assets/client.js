// Code generated from ../client by "npm run bundle:preview". DO NOT EDIT.
{ const {Element,Map,Node,Range,Set,Text,URL,history,parent,performance} = window;
"use strict";
(() => {
  // client/layer.css
  var layer_default = "/* Important rules of a shadow tree outrank the page's, so nothing of the page reaches or is inherited by the host. */\n:host {\n  all: initial !important;\n  position: fixed !important;\n  direction: ltr !important;\n}\n:host::backdrop,\n:host::before,\n:host::after {\n  display: none !important;\n}\n@media print {\n  :host {\n    display: none !important;\n  }\n}\n\n:host > * {\n  color-scheme: light dark;\n  --surface: light-dark(#ffffff, #22252b);\n  --sunken: light-dark(#f3f4f6, #17191d);\n  --hover: light-dark(#e9ebef, #343943);\n  --line: light-dark(#d3d7de, #454b56);\n  --text: light-dark(#1d2129, #e5e8ed);\n  --muted: light-dark(#5b6472, #a3abb8);\n  --accent: light-dark(#0a5fd0, #7cb4ff);\n  --good: light-dark(#1a8a43, #4ac776);\n  --bad: light-dark(#c4232d, #ff8a8a);\n  --mono: 12px/1.5 ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;\n  font:\n    13px/1.4 system-ui,\n    sans-serif;\n  color: var(--text);\n}\n\n* {\n  box-sizing: border-box;\n}\n[hidden] {\n  display: none !important;\n}\nh2,\np,\npre,\nol {\n  margin: 0;\n  padding: 0;\n}\nh2 {\n  font: inherit;\n  font-weight: 600;\n  white-space: nowrap;\n}\npre,\ncode {\n  font: var(--mono);\n  white-space: pre-wrap;\n  overflow-wrap: anywhere;\n  tab-size: 4;\n}\n:focus-visible {\n  outline: 2px solid var(--accent);\n  outline-offset: -2px;\n}\n\nbutton {\n  font: inherit;\n  color: inherit;\n  background: none;\n  border: 0;\n  border-radius: 5px;\n  padding: 4px 8px;\n  cursor: pointer;\n}\nbutton:hover {\n  background: var(--hover);\n}\n.icon {\n  flex: none;\n  width: 26px;\n  padding: 0;\n  font-size: 17px;\n  line-height: 26px;\n  color: var(--muted);\n}\n.link {\n  padding: 0 2px;\n  font: var(--mono);\n  color: var(--accent);\n  text-align: left;\n  overflow-wrap: anywhere;\n}\n.link:hover {\n  background: none;\n  text-decoration: underline;\n}\n.empty {\n  color: var(--muted);\n}\n\n.card {\n  background: var(--surface);\n  border: 1px solid var(--line);\n  border-radius: 8px;\n  box-shadow: 0 3px 14px #0003;\n  pointer-events: auto;\n}\nsection {\n  display: flex;\n  flex-direction: column;\n  min-height: 0;\n  overflow: hidden;\n}\nheader {\n  display: flex;\n  align-items: center;\n  gap: 10px;\n  padding: 5px 6px 5px 12px;\n  border-bottom: 1px solid var(--line);\n}\nheader .icon {\n  margin-left: auto;\n}\n.content {\n  padding: 10px 12px;\n  overflow: auto;\n  overscroll-behavior: contain;\n}\n\n.dock {\n  position: fixed;\n  inset: 10px;\n  display: flex;\n  flex-direction: column-reverse;\n  align-items: flex-end;\n  gap: 6px;\n  pointer-events: none;\n}\n.bar {\n  display: flex;\n  flex-wrap: wrap;\n  justify-content: flex-end;\n  gap: 1px;\n  padding: 2px;\n  font-size: 12px;\n  white-space: nowrap;\n}\n.bar [aria-expanded='true'] {\n  background: var(--hover);\n  color: var(--accent);\n}\n.count:not(:empty) {\n  margin-left: 5px;\n  padding: 0 5px;\n  border-radius: 8px;\n  background: var(--accent);\n  color: var(--surface);\n  font-size: 11px;\n  font-weight: 600;\n}\n.status {\n  display: flex;\n  align-items: center;\n  justify-content: flex-end;\n  gap: 6px;\n  min-width: 70px;\n  min-height: 24px;\n  color: var(--muted);\n  font-variant-numeric: tabular-nums;\n}\n.status::after {\n  content: '';\n  width: 8px;\n  height: 8px;\n  border-radius: 50%;\n  background: var(--good);\n}\n.status[data-state='failing'] {\n  color: var(--bad);\n}\n.status[data-state='failing']::after {\n  background: var(--bad);\n}\n.status[data-state='offline']::after {\n  background: var(--muted);\n}\n.folded > :not(.status),\n.folded .status span,\n.toast:empty {\n  display: none;\n}\n.folded .status {\n  min-width: 0;\n}\n.toast {\n  padding: 6px 12px;\n  overflow-wrap: anywhere;\n}\n\n.panel {\n  width: min(620px, 100%);\n  max-height: min(460px, 70%);\n}\n.panel li {\n  list-style: none;\n  display: grid;\n  gap: 4px;\n}\n.panel li + li {\n  margin-top: 9px;\n  padding-top: 9px;\n  border-top: 1px solid var(--line);\n}\n.facts {\n  display: flex;\n  flex-wrap: wrap;\n  align-items: baseline;\n  gap: 0 12px;\n  color: var(--muted);\n  font-size: 12px;\n}\n.facts .link {\n  margin-left: auto;\n}\n.summary {\n  overflow-wrap: anywhere;\n}\n.sql {\n  margin-top: 8px;\n}\n.sql,\n.summary + pre {\n  padding: 6px 8px;\n  border-radius: 5px;\n  background: var(--sunken);\n}\n.kind {\n  margin-right: 8px;\n  padding: 1px 6px;\n  border-radius: 4px;\n  background: var(--hover);\n  font-weight: 600;\n}\n.gap {\n  display: block;\n  height: 18px;\n  overflow: hidden;\n  color: var(--muted);\n  font-style: italic;\n}\n.gap::before {\n  content: '(' attr(data-lines) ' blank lines)';\n}\n.tag {\n  color: var(--accent);\n}\n\ninput,\ntextarea,\nselect {\n  min-width: 0;\n  padding: 3px 7px;\n  font: var(--mono);\n  color: inherit;\n  background: var(--sunken);\n  border: 1px solid var(--line);\n  border-radius: 5px;\n}\ntextarea {\n  resize: vertical;\n}\n.field {\n  display: grid;\n  grid-template-columns: 1fr 2fr auto;\n  align-items: start;\n  gap: 6px;\n  margin-bottom: 6px;\n}\n.actions {\n  display: flex;\n  gap: 6px;\n  margin-top: 10px;\n}\n.actions button {\n  border: 1px solid var(--line);\n}\n.actions .primary {\n  margin-left: auto;\n  padding-inline: 14px;\n  border-color: var(--accent);\n  background: var(--accent);\n  color: var(--surface);\n  font-weight: 600;\n}\n\n/* Most errors are half-typed tags that the next keystroke mends. */\n.notices:not(:empty) {\n  animation: appear 120ms 300ms backwards;\n}\n@keyframes appear {\n  from {\n    opacity: 0;\n  }\n}\n.notice {\n  position: fixed;\n  inset: 10px 10px auto;\n  max-width: 760px;\n  max-height: 60%;\n  margin: 0 auto;\n  border-left: 4px solid var(--bad);\n}\n.notice h2 {\n  color: var(--bad);\n}\n.message {\n  white-space: pre-wrap;\n  overflow-wrap: anywhere;\n}\n.excerpt {\n  display: flex;\n  gap: 12px;\n  width: 100%;\n  margin-top: 8px;\n  padding: 6px 10px;\n  background: var(--sunken);\n  text-align: left;\n}\n.number {\n  font: var(--mono);\n  color: var(--muted);\n}\nmark {\n  color: var(--bad);\n  background: color-mix(in srgb, var(--bad) 15%, transparent);\n  text-decoration: underline wavy;\n  text-underline-offset: 3px;\n}\ndetails {\n  margin-top: 8px;\n}\nsummary {\n  cursor: pointer;\n}\nsummary code {\n  font-weight: 600;\n}\ndetails > :not(summary) {\n  margin: 3px 0 0 14px;\n}\n.variables {\n  border-collapse: collapse;\n  font: var(--mono);\n  color: inherit;\n}\n.variables th {\n  padding: 0 14px 0 0;\n  text-align: left;\n  vertical-align: baseline;\n}\n.variables th .link {\n  overflow-wrap: normal;\n}\n.variables td {\n  white-space: pre-wrap;\n  overflow-wrap: anywhere;\n}\n\n.highlight {\n  position: fixed;\n  pointer-events: none;\n  border-radius: 2px;\n  background: #3b8bff26;\n  outline: 2px solid #3b8bffcc;\n  outline-offset: 1px;\n}\n";

  // client/layer.ts
  var privateEvents = ["keydown", "keyup", "keypress", "click", "dblclick", "mousedown", "mouseup", "input", "change"];
  var Layer = class {
    host = document.createElement("heitml-preview");
    root = this.host.attachShadow({ mode: "open" });
    constructor() {
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(layer_default);
      this.root.adoptedStyleSheets = [sheet];
      this.host.popover = "manual";
      for (const name of privateEvents) {
        this.root.addEventListener(name, (event) => {
          event.stopPropagation();
        });
      }
    }
    /** Goes beside the body: inside, it would change what `:last-child` matches, and a frameset has no inside. */
    mount() {
      if (this.host.isConnected) return;
      document.documentElement.append(this.host);
      this.host.showPopover();
    }
  };

  // client/assets.ts
  var version = 0;
  var loading = /* @__PURE__ */ new WeakMap();
  function refreshAssets(paths, replaced) {
    const requested = performance.getEntriesByType("resource").map(({ name }) => pathOf(name));
    const changed = paths.filter((path) => requested.includes(path));
    const sheets = [...document.querySelectorAll("link[rel~=stylesheet i][href]")];
    const isSheet = (path) => /\.css$/i.test(path) || sheets.some(({ href }) => pathOf(href) === path);
    if (changed.some(isSheet)) {
      const importing = [...document.querySelectorAll("style")].filter((style) => style.textContent.includes("@import"));
      for (const owner of [...sheets.filter(({ href }) => pathOf(href) !== void 0), ...importing]) {
        if (loading.get(owner) !== owner) refreshSheet(owner, replaced);
      }
    }
    return changed.every((path) => isSheet(path) || refreshImages(path));
  }
  function pathOf(address) {
    const url = URL.parse(address);
    if (url?.origin !== location.origin) return void 0;
    try {
      return decodeURIComponent(url.pathname);
    } catch {
      return url.pathname;
    }
  }
  function uncached(address) {
    const url = new URL(address);
    url.searchParams.set("heitml-version", String(++version));
    return url.href;
  }
  function refreshSheet(owner, replaced) {
    const original = owner.outerHTML;
    const copy = owner.cloneNode(true);
    if (copy instanceof HTMLLinkElement) copy.href = uncached(copy.href);
    const settle = () => {
      loading.delete(copy);
      if (loading.get(owner) !== copy || !owner.isConnected || owner.outerHTML !== original) {
        copy.remove();
        return;
      }
      owner.remove();
      replaced(owner, copy);
    };
    copy.addEventListener("load", settle, { once: true });
    copy.addEventListener("error", settle, { once: true });
    loading.get(owner)?.remove();
    loading.set(owner, copy).set(copy, copy);
    owner.after(copy);
  }
  function refreshImages(path) {
    const images = [...document.querySelectorAll("img")].filter(({ src }) => pathOf(src) === path);
    for (const image of images) image.src = uncached(image.src);
    return images.length > 0;
  }

  // client/connection.ts
  var retryMilliseconds = 1e3;
  var Connection = class {
    constructor(address, listener) {
      this.address = address;
      this.listener = listener;
      this.open();
      addEventListener("pagehide", () => {
        const socket = this.socket;
        this.socket = void 0;
        socket?.close();
      });
      addEventListener("pageshow", () => {
        this.open();
      });
    }
    address;
    listener;
    socket;
    send(message) {
      if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
    }
    open() {
      if (this.socket) return;
      const address = this.address();
      address.protocol = address.protocol.replace("http", "ws");
      const socket = new WebSocket(address);
      this.socket = socket;
      socket.onopen = () => {
        this.listener.connectionChanged(true);
      };
      socket.onmessage = (event) => {
        this.listener.receive(JSON.parse(event.data));
      };
      socket.onclose = () => {
        if (this.socket !== socket) return;
        this.socket = void 0;
        this.listener.connectionChanged(false);
        setTimeout(() => {
          this.open();
        }, retryMilliseconds);
      };
    }
  };

  // client/dom.ts
  function element(name, attributes = {}, ...content) {
    const made = document.createElement(name);
    for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, value);
    for (const part of content) {
      if (part !== void 0) made.append(part);
    }
    return made;
  }
  function button(attributes, action, ...content) {
    const made = element("button", { type: "button", ...attributes }, ...content);
    made.addEventListener("click", action);
    return made;
  }
  function duration(milliseconds) {
    return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
  }

  // client/align.ts
  function align(before, after, keys) {
    const matches = /* @__PURE__ */ new Map();
    alignGap(before, after, keys, matches);
    return matches;
  }
  function alignGap(before, after, keys, matches) {
    const [key, ...weaker] = keys;
    if (!key || before.length === 0 || after.length === 0) return;
    const [oldMiddle, newMiddle] = matchEnds(before, after, key, matches);
    const oldPlaces = placesByKey(oldMiddle, key);
    const newPlaces = placesByKey(newMiddle, key);
    let oldNext = 0;
    let newNext = 0;
    newMiddle.forEach((item, index) => {
      const places = oldPlaces.get(key(item)) ?? [];
      const ambiguous = places.length > 1 || newPlaces.get(key(item))?.length !== 1;
      if (ambiguous && weaker.length > 0) return;
      let place = places.pop();
      while (place !== void 0 && place < oldNext) place = places.pop();
      if (place === void 0) return;
      alignGap(oldMiddle.slice(oldNext, place), newMiddle.slice(newNext, index), weaker, matches);
      matches.set(item, oldMiddle[place]);
      oldNext = place + 1;
      newNext = index + 1;
    });
    alignGap(oldMiddle.slice(oldNext), newMiddle.slice(newNext), weaker, matches);
  }
  function matchEnds(before, after, key, matches) {
    const match = (old, item) => {
      if (old === void 0 || item === void 0 || key(old) !== key(item)) return false;
      matches.set(item, old);
      return true;
    };
    const shortest = Math.min(before.length, after.length);
    let head = 0;
    while (match(before[head], after[head])) head++;
    let tail = 0;
    while (head + tail < shortest && match(before.at(-1 - tail), after.at(-1 - tail))) tail++;
    return [before.slice(head, before.length - tail), after.slice(head, after.length - tail)];
  }
  function placesByKey(items, key) {
    const places = /* @__PURE__ */ new Map();
    for (let index = items.length - 1; index >= 0; index--) {
      const name = key(items[index]);
      const known = places.get(name);
      if (known) known.push(index);
      else places.set(name, [index]);
    }
    return places;
  }

  // client/printed.ts
  var counterparts = /* @__PURE__ */ new WeakMap();
  function liveOf(printed) {
    return counterparts.get(printed);
  }
  function parse(html) {
    const scripted = html.replace(/(<noscript\b[^>]*>)[^]*?(?=<\/noscript|$)/gi, "$1");
    return new DOMParser().parseFromString(scripted, "text/html");
  }
  function container(node) {
    return node instanceof HTMLTemplateElement ? node.content : node;
  }
  function childrenOf(node) {
    const children = [];
    for (let child = container(node).firstChild; child; child = child.nextSibling) children.push(child);
    return children;
  }
  function markup(node) {
    return node instanceof Element ? node.outerHTML : node.nodeName + (node.nodeValue ?? "");
  }
  function kind(node) {
    if (!(node instanceof Element) || !node.matches("input,select,textarea")) return node.nodeName;
    const choice = node.matches("[type=radio i],[type=checkbox i]") ? node.getAttribute("value") : "";
    return [node.nodeName, node.getAttribute("type"), node.getAttribute("name"), choice].join(" ");
  }
  function identity(node) {
    return `${kind(node)}#${node instanceof Element ? node.getAttribute("id") ?? "" : ""}`;
  }
  function matchNodes(before, after) {
    return align(before, after, before.length > 1 || after.length > 1 ? [markup, identity, kind] : [kind]);
  }
  function pair(printed, live, equal = printed.isEqualNode(live)) {
    counterparts.set(printed, live);
    const [children, liveChildren] = [childrenOf(printed), childrenOf(live)];
    const matches = equal ? void 0 : matchNodes(liveChildren, children);
    children.forEach((child, index) => {
      const counterpart = matches ? matches.get(child) : liveChildren[index];
      if (counterpart) pair(child, counterpart, equal || void 0);
    });
  }
  function succeed(page, old, successor) {
    for (const printed of page.querySelectorAll(old.localName)) {
      if (liveOf(printed) === old) pair(printed, successor);
    }
  }

  // client/sourcemap.ts
  var elementMark = "data-heitml-extent";
  var textMark = /\uFDD0(\d+),(\d+)\uFDD1/;
  var SourceMap = class {
    pieces = [];
    constructor(printed, markedHtml) {
      this.collect(printed.documentElement, parse(markedHtml).documentElement);
    }
    /** The output offset of what is shown at a point of the viewport, within `target`. */
    offsetAt(target, x, y) {
      const hit = (box) => box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;
      const text = this.pieces.find(
        (piece) => piece.node instanceof Text && piece.node.parentNode === target && boxesOf(shapeOf(piece)).some(hit)
      );
      if (text) return text.extent[0];
      for (let node = target; node; node = node.parentNode) {
        const piece = this.pieces.find((candidate) => candidate.node === node);
        if (piece) return piece.extent[0];
      }
      return this.pieces.find((piece) => target.contains(piece.node))?.extent[0];
    }
    /** What is shown of the output in `extents`, which are in order and apart. */
    shapesOf(extents) {
      const shapes = [];
      let outer;
      for (const piece of this.pieces) {
        if (outer?.contains(piece.node) || !overlaps(extents, piece.extent)) continue;
        if (piece.node instanceof Element && piece.node.matches("html,body,frameset")) continue;
        outer = piece.node instanceof Element ? piece.node : void 0;
        shapes.push(shapeOf(piece));
      }
      return shapes;
    }
    collect(printed, marked) {
      const node = liveOf(printed);
      if (!node || printed.nodeName !== marked.nodeName) return;
      if (marked instanceof Text) this.collectText(node, marked.data);
      if (!(marked instanceof Element)) return;
      const [start2, end] = marked.getAttribute(elementMark)?.split(",") ?? [];
      if (end) this.pieces.push({ extent: [Number(start2), Number(end)], node, from: 0, to: 0 });
      const children = childrenOf(printed);
      childrenOf(marked).forEach((child, index) => {
        const counterpart = children[index];
        if (counterpart) this.collect(counterpart, child);
      });
    }
    collectText(node, marked) {
      const [lead = "", ...parts] = marked.split(textMark);
      let from = lead.length;
      for (let index = 0; index < parts.length; index += 3) {
        const [start2, end, text = ""] = parts.slice(index, index + 3);
        this.pieces.push({ extent: [Number(start2), Number(end)], node, from, to: from + text.trimEnd().length });
        from += text.length;
      }
    }
  };
  function boxesOf(shape) {
    return [...shape.getClientRects()].filter(({ width, height }) => width > 0 && height > 0);
  }
  function shapeOf({ node, from, to }) {
    const element2 = node instanceof Element ? node : node.parentElement;
    const control = element2?.closest("select,textarea");
    if (control) return control;
    if (node instanceof Element) return node;
    const length = node.nodeValue?.length ?? 0;
    const range = new Range();
    range.setStart(node, Math.min(from, length));
    range.setEnd(node, Math.min(to, length));
    return range;
  }
  function overlaps(extents, [start2, end]) {
    let low = 0;
    let high = extents.length;
    while (low < high) {
      const middle = low + high >> 1;
      if ((extents[middle]?.[1] ?? 0) <= start2) low = middle + 1;
      else high = middle;
    }
    return (extents[low]?.[0] ?? end) < end;
  }

  // client/highlight.ts
  var mostShapes = 500;
  var Highlight = class {
    boxes = element("div", { class: "highlights" });
    shapes = [];
    constructor(layer) {
      layer.prepend(this.boxes);
      const draw = () => {
        if (this.shapes.length > 0) this.draw();
      };
      addEventListener("scroll", draw, { capture: true, passive: true });
      addEventListener("resize", draw);
      addEventListener("pointerdown", () => {
        this.clear();
      });
    }
    clear() {
      this.show([], false);
    }
    /** With `reveal`, scrolls to the first shape unless some shape is in view. */
    show(shapes, reveal) {
      this.shapes = shapes.filter((shape) => boxesOf(shape).length > 0);
      const [first] = this.shapes;
      if (reveal && first && !this.shapes.some((shape) => boxesOf(shape).some(inView))) scrollToShape(first);
      this.draw();
    }
    draw() {
      const visible = this.shapes.flatMap(boxesOf).filter(inView).slice(0, mostShapes);
      this.boxes.replaceChildren(
        ...visible.map(({ left, top, width, height }) => {
          const box = element("div", { class: "highlight" });
          box.style.cssText = `left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
          return box;
        })
      );
    }
  };
  function inView(box) {
    return box.bottom > 0 && box.top < innerHeight && box.right > 0 && box.left < innerWidth;
  }
  function scrollToShape(shape) {
    const start2 = shape instanceof Element ? shape : shape.startContainer;
    for (let pane = start2.parentElement; pane && pane !== document.body; pane = pane.parentElement) {
      if (pane !== document.documentElement) scrollWithin(pane, pane.getBoundingClientRect(), shape);
    }
    scrollWithin(window, new DOMRect(0, 0, innerWidth, innerHeight), shape);
  }
  function scrollWithin(pane, frame, shape) {
    const box = shape.getBoundingClientRect();
    const top = box.bottom > frame.top && box.top < frame.bottom ? 0 : box.top - frame.top - frame.height / 3;
    const left = box.right > frame.left && box.left < frame.right ? 0 : box.left - frame.left - frame.width / 3;
    pane.scrollBy({ top, left, behavior: "instant" });
  }

  // client/memory.ts
  var Memory = class {
    state;
    edited = /* @__PURE__ */ new Set();
    /** Where the last restore left the page, which is short of the wanted position if the page was too short. */
    reached = [0, 0];
    constructor(saved) {
      this.state = saved ? JSON.parse(saved) : { entries: {}, scroll: [0, 0] };
      addEventListener("input", ({ target }) => this.edited.add(target), true);
      addEventListener(
        "reset",
        () => {
          this.edited.clear();
          this.state.entries = {};
        },
        true
      );
    }
    /** Notes the present state. Call it before changing the document. */
    save() {
      for (const [key, control] of controls()) {
        if (this.edited.has(control) || key in this.state.entries) this.state.entries[key] = read(control);
        if (key === this.state.focus?.key) this.state.focus = void 0;
        if (control === document.activeElement && document.hasFocus()) this.state.focus = focusOf(key, control);
      }
      this.edited.clear();
      if (scrollX !== this.reached[0] || scrollY !== this.reached[1]) this.state.scroll = [scrollX, scrollY];
    }
    restore() {
      const { entries, focus } = this.state;
      for (const [key, control] of controls()) {
        const entry = entries[key];
        if (entry !== void 0) write(control, entry);
        if (key === focus?.key) refocus(control, focus);
      }
      this.restoreScroll();
    }
    restoreScroll() {
      const [left, top] = this.state.scroll;
      scrollTo({ left, top, behavior: "instant" });
      this.reached = [scrollX, scrollY];
    }
    /** The state last saved, for the constructor of the next document. */
    serialize() {
      return JSON.stringify(this.state);
    }
  };
  function controls() {
    const found = /* @__PURE__ */ new Map();
    const counts = /* @__PURE__ */ new Map();
    for (const control of document.querySelectorAll("input:not([type=hidden i]),select,textarea")) {
      const name = [control.type, control.name || control.id, isChoice(control) ? control.value : ""].join(" ");
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      found.set(`${name} ${count}`, control);
    }
    return found;
  }
  function isChoice(control) {
    return control.type === "checkbox" || control.type === "radio";
  }
  function read(control) {
    if (control instanceof HTMLSelectElement) return [...control.selectedOptions].map((option) => option.value);
    return isChoice(control) ? control.checked : control.value;
  }
  function write(control, entry) {
    if (control instanceof HTMLSelectElement) {
      if (!Array.isArray(entry)) return;
      for (const option of control.options) option.selected = entry.includes(option.value);
    } else if (isChoice(control)) {
      control.checked = entry === true;
    } else if (control.type !== "file" && control.value !== entry) {
      control.value = String(entry);
    }
  }
  function focusOf(key, control) {
    if (control instanceof HTMLSelectElement) return { key, start: null, end: null };
    return { key, start: control.selectionStart, end: control.selectionEnd };
  }
  function refocus(control, { start: start2, end }) {
    if (!document.hasFocus() || document.activeElement !== document.body) return;
    control.focus({ preventScroll: true });
    if (start2 !== null && !(control instanceof HTMLSelectElement)) control.setSelectionRange(start2, end);
  }

  // client/patch.ts
  function loadSignature(page) {
    const body = page.querySelector("body,frameset");
    const scripts = [...page.querySelectorAll("script")].map((script) => script.outerHTML);
    return [page.compatMode, body?.nodeName, body?.getAttribute("onload"), ...scripts].join("\n");
  }
  function patch(before, after) {
    const live = liveOf(before);
    if (!live) return before.isEqualNode(after);
    if (before instanceof Element) {
      patchAttributes(live, before, after);
      return patchChildren(container(live), before, after);
    }
    if (before.nodeValue === after.nodeValue) return true;
    if (live.nodeValue !== before.nodeValue) return false;
    live.nodeValue = before.nodeValue = after.nodeValue;
    return true;
  }
  function patchAttributes(live, before, after) {
    for (const name of before.getAttributeNames()) {
      if (after.hasAttribute(name)) continue;
      for (const element2 of [before, live]) element2.removeAttribute(name);
    }
    for (const name of after.getAttributeNames()) {
      const attribute = after.getAttributeNode(name);
      if (!attribute || attribute.value === before.getAttribute(name)) continue;
      for (const element2 of [before, live]) element2.setAttributeNode(element2.ownerDocument.importNode(attribute));
    }
  }
  function patchChildren(parent2, before, after) {
    const [olds, news, following] = changedChildren(before, after);
    const matches = matchNodes(olds, news);
    const kept = new Set(matches.values());
    const reshaped = kept.size < olds.length || kept.size < news.length;
    if (reshaped && childrenOf(before).some((child) => liveOf(child)?.parentNode !== parent2)) return false;
    if (news.some((child) => !matches.has(child) && needsParser(child))) return false;
    for (const old of olds.filter((child) => !kept.has(child))) {
      for (const node of [old, liveOf(old)]) node?.parentNode?.removeChild(node);
    }
    let next = following;
    for (const child of news.reverse()) {
      const old = matches.get(child);
      if (!old) insert(parent2, container(before), child, next);
      else if (!isSame(old, child) && !patch(old, child)) return false;
      next = old ?? child;
    }
    return true;
  }
  function changedChildren(before, after) {
    const [olds, news] = [childrenOf(before), childrenOf(after)];
    const shortest = Math.min(olds.length, news.length);
    let head = 0;
    while (isSame(olds[head], news[head])) head++;
    let tail = 0;
    while (head + tail < shortest && isSame(olds.at(-1 - tail), news.at(-1 - tail))) tail++;
    return [olds.slice(head, olds.length - tail), news.slice(head, news.length - tail), olds[olds.length - tail] ?? null];
  }
  function isSame(old, node) {
    if (!old || !node || !old.isEqualNode(node)) return false;
    return !(old instanceof Element && node instanceof Element && hasTemplate(old)) || old.innerHTML === node.innerHTML;
  }
  function hasTemplate(element2) {
    return element2 instanceof HTMLTemplateElement || element2.querySelector("template") !== null;
  }
  function insert(liveParent, printedParent, printed, next) {
    const live = document.importNode(printed, true);
    pair(printed, live, true);
    liveParent.insertBefore(live, (next && liveOf(next)) ?? null);
    printedParent.insertBefore(printed, next);
  }
  function needsParser(node) {
    if (!(node instanceof Element)) return false;
    const parts = [node, ...node.querySelectorAll("script,input,select,textarea,button")];
    const isStray = (part) => part.matches(":is(input,select,textarea,button):not([form],form *)");
    return parts.some((part) => part.matches("script")) || parts.some(isStray) && node.ownerDocument.querySelector("form") !== null;
  }

  // client/page.ts
  var resumeParameter = "heitml-view";
  var Page = class {
    constructor(boot, layer, observer) {
      this.boot = boot;
      this.layer = layer;
      this.observer = observer;
      this.memory = new Memory(boot.state);
      this.highlight = new Highlight(layer.root);
      this.connection = new Connection(() => this.socketAddress(), this);
      addEventListener("pagehide", () => {
        observer.pageClosed(this);
      });
      document.addEventListener("DOMContentLoaded", () => {
        this.start();
      });
    }
    boot;
    layer;
    observer;
    report;
    connected = true;
    connection;
    memory;
    highlight;
    shown;
    backlog = [];
    awaitingMap;
    leaving = false;
    /** The page's output as it was printed. */
    get html() {
      return this.shown?.output.printed ?? this.shown?.output.html ?? "";
    }
    send(message) {
      this.connection.send(message);
    }
    /** Asks for the source of what is shown at a point of the viewport. */
    jumpFrom(target, x, y) {
      this.withMap((map) => {
        const offset = map.offsetAt(target, x, y);
        if (offset !== void 0 && this.shown) this.send({ type: "jump", revision: this.shown.output.revision, offset });
      });
    }
    connectionChanged(open) {
      this.connected = open;
      this.observer.pageChanged(this);
    }
    receive(message) {
      if (this.backlog) this.backlog.push(message);
      else if (!this.leaving || message.type === "reload") this.handle(message);
    }
    socketAddress() {
      const address = new URL(this.boot.socket);
      address.searchParams.set("view", this.boot.view);
      address.searchParams.set("loaded", String(this.boot.revision));
      if (this.shown) address.searchParams.set("shown", String(this.shown.output.revision));
      return address;
    }
    start() {
      this.layer.mount();
      if (this.boot.state) {
        this.memory.restore();
        addEventListener("load", () => {
          this.memory.save();
          this.memory.restoreScroll();
        });
      }
      const backlog = this.backlog ?? [];
      this.backlog = void 0;
      for (const message of backlog) this.receive(message);
    }
    handle(message) {
      switch (message.type) {
        case "render":
          if (message.output) this.show(message.output);
          this.report = message.report ?? this.report;
          this.observer.pageChanged(this);
          break;
        case "marked":
          this.acceptMarks(message.output);
          break;
        case "highlight":
          this.showHighlight(message.revision, message.extents ?? [], message.reveal ?? false);
          break;
        case "assets":
          this.showAssets(message.paths);
          break;
        case "location":
          this.observer.showLocation(message.text);
          break;
        case "visit":
          location.assign(message.url);
          break;
        case "reload":
          this.load();
          break;
      }
    }
    show(output) {
      const parsed = parse(output.html);
      const before = this.shown;
      const after = { output, printed: before?.printed ?? parsed, signature: loadSignature(parsed) };
      this.shown = after;
      if (!before) {
        pair(parsed.documentElement, document.documentElement);
        return;
      }
      this.highlight.clear();
      this.memory.save();
      if (before.signature !== after.signature || !patch(before.printed.documentElement, parsed.documentElement)) {
        this.leave();
        return;
      }
      this.layer.mount();
      this.memory.restore();
    }
    showAssets(paths) {
      const replaced = (old, successor) => {
        if (this.shown) succeed(this.shown.printed, old, successor);
      };
      if (refreshAssets(paths, replaced)) return;
      this.memory.save();
      this.leave();
    }
    /** Leaves the memory with the server, which answers "reload". A framed page may have no storage of its own. */
    leave() {
      this.leaving = true;
      this.send({ type: "keep", state: this.memory.serialize() });
    }
    /** Replaces the document by a GET, which never repeats a form's submission. */
    load() {
      this.leaving = true;
      const address = new URL(location.href);
      address.search += `${address.search ? "&" : ""}${resumeParameter}=${this.boot.view}`;
      location.replace(address);
    }
    showHighlight(revision, extents, reveal) {
      if (extents.length === 0) {
        this.awaitingMap = void 0;
        this.highlight.clear();
        return;
      }
      this.withMap((map) => {
        if (revision === this.shown?.output.revision) this.highlight.show(map.shapesOf(extents), reveal);
      });
    }
    withMap(use) {
      if (this.shown?.map) {
        use(this.shown.map);
        return;
      }
      this.awaitingMap = use;
      this.send({ type: "mark" });
    }
    acceptMarks(marked) {
      if (marked.revision !== this.shown?.output.revision) return;
      this.shown.map ??= new SourceMap(this.shown.printed, marked.html);
      this.awaitingMap?.(this.shown.map);
      this.awaitingMap = void 0;
    }
  };

  // client/prefix.ts
  function keepUnderPrefix(prefix) {
    const rebased = (address) => {
      const url = URL.parse(address);
      if (url?.origin !== location.origin || url.pathname.startsWith(`${prefix}/`)) return void 0;
      url.pathname = prefix + url.pathname;
      return url.href;
    };
    const rebaseImage = ({ target }) => {
      if (!(target instanceof HTMLImageElement)) return;
      const address = rebased(target.src);
      if (address) target.src = address;
    };
    const rebaseNavigation = (event) => {
      const { destination, formData } = event;
      const address = rebased(destination.url);
      if (!address || formData || !event.cancelable) return;
      event.preventDefault();
      location.assign(address);
    };
    addEventListener("error", rebaseImage, true);
    window.navigation?.addEventListener("navigate", rebaseNavigation);
  }

  // client/notice.ts
  function placeLink(page, place, label) {
    if (!place) return label === void 0 ? void 0 : element("span", {}, label);
    const open = () => {
      page.send({ type: "open", link: place.link });
    };
    const location2 = `${place.file}:${place.line}:${place.column}`;
    return button({ class: "link", title: `Go to ${location2}` }, open, label ?? location2);
  }
  function notice(page, problem, dismiss) {
    const close = button({ class: "icon", "aria-label": "Hide the error", title: "Hide (Esc)" }, dismiss, "\xD7");
    return element(
      "section",
      { class: "notice card", role: "alert" },
      element("header", {}, element("h2", {}, problem.title), placeLink(page, problem.place), close),
      element(
        "div",
        { class: "content" },
        element("p", { class: "message" }, problem.message),
        excerpt(page, problem),
        problem.sql ? element("pre", { class: "sql" }, problem.sql) : void 0,
        ...(problem.stack ?? []).map((frame, index) => stackFrame(page, frame, index === 0))
      )
    );
  }
  function excerpt(page, { excerpt: parts, place }) {
    if (!parts || !place) return void 0;
    const [before, fault, after] = parts;
    const line = placeLink(page, place, "");
    line?.classList.replace("link", "excerpt");
    line?.append(
      element("span", { class: "number" }, String(place.line)),
      element("code", {}, before, element("mark", {}, fault || " "), after)
    );
    return line;
  }
  function stackFrame(page, { name, place, variables = [] }, open) {
    const rows = variables.map(
      (variable) => element("tr", {}, element("th", {}, placeLink(page, place, variable.name)), element("td", {}, variable.value))
    );
    return element(
      "details",
      open ? { open: "" } : {},
      element("summary", {}, element("code", {}, name), " ", placeLink(page, place)),
      rows.length > 0 ? element("table", { class: "variables" }, ...rows) : element("p", { class: "empty" }, "No variables.")
    );
  }

  // client/panels.ts
  var panels = [
    {
      label: "Fields",
      title: "Form fields (ff)",
      count: ({ fields = [] }) => fields.length,
      editable: true,
      render: fieldsPanel
    },
    { label: "HTML", title: "HTML source", render: sourcePanel },
    { label: "SQL", title: "SQL statements", count: ({ queries = [] }) => queries.length, render: queriesPanel },
    {
      label: "Effects",
      title: "Mail, shell and file effects",
      count: ({ effects = [] }) => effects.length,
      render: effectsPanel
    }
  ];
  function fieldsPanel(page, { fields = [] }) {
    const rows = element("div", {}, ...(fields.length > 0 ? fields : [void 0]).map(fieldRow));
    const add = () => {
      rows.appendChild(fieldRow(void 0)).querySelector("input")?.focus();
    };
    const restore = () => {
      page.send({ type: "fields", fields: null });
    };
    const form = element(
      "form",
      {},
      rows,
      element(
        "div",
        { class: "actions" },
        button({}, add, "Add field"),
        button({ title: "Go back to the fields of the request or of heitml.toml" }, restore, "Restore"),
        element("button", { class: "primary" }, "Apply")
      )
    );
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      event.stopPropagation();
      page.send({ type: "fields", fields: [...rows.children].map(readField).filter(({ name }) => name !== "") });
    });
    return form;
  }
  function fieldRow(field) {
    const common = { spellcheck: "false", autocomplete: "off" };
    const name = element("input", { ...common, "aria-label": "Name", placeholder: "name" });
    const value = element(field?.value.includes("\n") ? "textarea" : "input", {
      ...common,
      "aria-label": "Value",
      placeholder: "value"
    });
    name.value = field?.name ?? "";
    value.value = field?.value ?? "";
    const remove = () => {
      row.closest("form")?.querySelector(".actions button")?.focus();
      row.remove();
    };
    const row = element(
      "div",
      { class: "field" },
      name,
      value,
      button({ class: "icon", "aria-label": "Remove field", title: "Remove field" }, remove, "\xD7")
    );
    return row;
  }
  function readField(row) {
    const [name, value] = row.querySelectorAll("input,textarea");
    return { name: name?.value.trim() ?? "", value: value?.value ?? "" };
  }
  var tagOrGap = /(<[!/a-z][^<>]*>|(?:\r?\n[ \t]*){3,}\r?\n)/i;
  function gap(blank) {
    return element("span", { class: "gap", "data-lines": String(blank.split("\n").length - 2) }, blank);
  }
  function sourcePanel(page) {
    if (page.html === "") return element("p", { class: "empty" }, "The page printed nothing.");
    const source = element("pre", { class: "source" });
    const parts = page.html.length < 2e5 ? page.html.split(tagOrGap) : [page.html];
    parts.forEach((part, index) => {
      source.append(index % 2 === 0 ? part : part.startsWith("<") ? element("span", { class: "tag" }, part) : gap(part));
    });
    return source;
  }
  function queriesPanel(page, { queries = [], omittedQueries, replay }) {
    return list(
      "No SQL ran.",
      omittedQueries,
      replay,
      queries.map(
        ({ statement, milliseconds, outcome, place }) => element(
          "li",
          {},
          element("pre", {}, statement),
          element(
            "div",
            { class: "facts" },
            element("span", {}, duration(milliseconds)),
            element("span", {}, outcome),
            placeLink(page, place)
          )
        )
      )
    );
  }
  function effectsPanel(page, { effects = [], omittedEffects, replay }) {
    return list(
      "No mail, shell command or file.",
      omittedEffects,
      replay,
      effects.map(
        ({ kind: kind2, summary, body, outcome, place }) => element(
          "li",
          {},
          element("div", { class: "summary" }, element("span", { class: "kind" }, kind2), summary),
          body ? element("pre", {}, body) : void 0,
          element("div", { class: "facts" }, element("span", {}, outcome), placeLink(page, place))
        )
      )
    );
  }
  function list(whenEmpty, omitted, replay, items) {
    if (replay && items.length > 0)
      items.unshift(element("li", { class: "empty" }, "Replayed for an edit: nothing was changed."));
    if (omitted) items.push(element("li", { class: "empty" }, `\u2026 and ${omitted} more.`));
    return items.length > 0 ? element("ol", {}, ...items) : element("p", { class: "empty" }, whenEmpty);
  }

  // client/toolbar.ts
  var toastMilliseconds = 4e3;
  var Toolbar = class {
    constructor(root) {
      this.root = root;
      root.append(this.notices, element("div", { class: "dock" }, this.bar, this.panel, this.toast));
      root.addEventListener("keydown", (event) => {
        this.handleKey(event);
      });
      this.chooser.addEventListener("change", () => {
        this.chosen = this.pages[this.chooser.selectedIndex];
        this.refresh();
      });
      this.refresh();
    }
    root;
    pages = [];
    chosen;
    openPanel;
    /** What the notice and an editable panel show, so that they are rebuilt only when that changes. */
    noticeKey = "";
    panelKey = "";
    toastTimer = 0;
    returnFocus;
    notices = element("div", { class: "notices" });
    toast = element("div", { class: "toast card", role: "status" });
    title = element("h2");
    content = element("div", { class: "content", tabindex: "0" });
    chooser = element("select", { "aria-label": "Frame" });
    status = button({ class: "status" }, this.fold.bind(this));
    tabs = new Map(panels.map((panel) => [panel, this.tab(panel)]));
    bar = element(
      "div",
      { class: "bar card", role: "toolbar", "aria-label": "heitml preview" },
      ...this.tabs.values(),
      button({ title: "Reset the scratch database and the sessions" }, this.reset.bind(this), "Reset data"),
      this.status
    );
    panel = element(
      "section",
      { class: "panel card", "aria-label": "Details", hidden: "" },
      element(
        "header",
        {},
        this.title,
        this.chooser,
        button({ class: "icon", "aria-label": "Close", title: "Close (Esc)" }, this.escape.bind(this), "\xD7")
      ),
      this.content
    );
    /** Makes Alt+Shift+H in `frame` move the focus to the toolbar. */
    listenForShortcut(frame) {
      const enter = (event) => {
        if (!event.altKey || !event.shiftKey || event.code !== "KeyH") return;
        event.preventDefault();
        if (!this.root.activeElement)
          this.returnFocus = frame.document.activeElement ?? void 0;
        this.bar.classList.remove("folded");
        this.refresh();
        this.bar.querySelector("button")?.focus();
      };
      frame.addEventListener("keydown", enter, true);
    }
    pageChanged(page) {
      if (!this.pages.includes(page)) this.pages.push(page);
      this.refresh();
    }
    pageClosed(page) {
      if (this.pages.includes(page)) this.pages.splice(this.pages.indexOf(page), 1);
      if (this.chosen === page) this.chosen = void 0;
      this.refresh();
    }
    /** Without an editor to show a place, names it and copies it. */
    showLocation(text) {
      this.say(text);
      if (!isSecureContext) return;
      navigator.clipboard.writeText(text).then(
        () => {
          this.say(`${text} (copied)`);
        },
        () => void 0
      );
    }
    /** The page that the panels are about: the reader's choice, else the one that loaded last. */
    get page() {
      return this.chosen ?? this.pages.at(-1);
    }
    tab(panel) {
      const toggle = () => {
        this.openPanel = this.openPanel === panel ? void 0 : panel;
        this.refresh();
        this.content.scrollTop = 0;
        if (this.openPanel?.editable) this.content.querySelector("input")?.focus();
      };
      return button({ title: panel.title }, toggle, panel.label, element("span", { class: "count" }));
    }
    reset() {
      this.page?.send({ type: "reset" });
      this.say(this.page?.connected ? "The database and the sessions are reset." : "The preview has stopped.");
    }
    /** The status button brings back a hidden notice; otherwise it folds and unfolds the bar. */
    fold() {
      if (this.notices.hidden) this.notices.hidden = false;
      else if (this.bar.classList.toggle("folded")) this.openPanel = void 0;
      this.refresh();
    }
    escape() {
      if (this.openPanel) {
        this.tabs.get(this.openPanel)?.focus();
        this.openPanel = void 0;
        this.refresh();
      } else if (this.notices.firstChild && !this.notices.hidden) {
        this.hideNotice();
      } else {
        this.root.activeElement?.blur();
        this.returnFocus?.focus();
      }
    }
    hideNotice() {
      this.notices.hidden = true;
      this.status.focus();
    }
    handleKey(event) {
      if (event.key === "Escape") this.escape();
      const buttons = [...this.bar.querySelectorAll("button")];
      const index = buttons.indexOf(event.target);
      const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
      if (index < 0 || target === void 0) return;
      event.preventDefault();
      buttons.at(target % buttons.length)?.focus();
    }
    say(text) {
      this.toast.textContent = text;
      clearTimeout(this.toastTimer);
      this.toastTimer = setTimeout(() => this.toast.textContent = "", toastMilliseconds);
    }
    refresh() {
      const report = this.page?.report;
      this.bar.hidden = this.pages.every((page) => !page.report);
      for (const [panel, tab] of this.tabs) {
        tab.setAttribute("aria-expanded", String(panel === this.openPanel));
        const count = report && panel.count?.(report);
        tab.lastElementChild?.replaceChildren(count ? String(count) : "");
      }
      const failing = this.pages.find((page) => page.report?.problem);
      this.refreshStatus(report, failing !== void 0);
      this.refreshNotice(failing);
      this.refreshPanel(report);
    }
    refreshStatus(report, failing) {
      const offline = this.pages.some((page) => !page.connected);
      const time = report ? duration(report.milliseconds) : "";
      const [state, label] = offline ? ["offline", "Disconnected"] : failing ? ["failing", "Error"] : ["live", time];
      this.status.dataset["state"] = state;
      this.status.replaceChildren(element("span", {}, label));
      this.status.title = `${this.bar.classList.contains("folded") ? "Unfold" : "Fold"} the heitml toolbar (Alt+Shift+H focuses it)`;
      this.status.setAttribute("aria-label", `${label}. ${this.status.title}`);
    }
    refreshNotice(page) {
      const problem = page?.report?.problem;
      const key = problem ? JSON.stringify(problem) : "";
      if (key === this.noticeKey) return;
      this.noticeKey = key;
      this.notices.hidden = false;
      this.notices.replaceChildren(...page && problem ? [notice(page, problem, this.hideNotice.bind(this))] : []);
    }
    refreshPanel(report) {
      const { page, openPanel } = this;
      this.panel.hidden = !openPanel || !report;
      const key = openPanel?.editable && report ? JSON.stringify([report.file, report.fields]) : "";
      const unchanged = key !== "" && key === this.panelKey;
      this.panelKey = key;
      if (!page || !openPanel || !report) return;
      this.title.textContent = openPanel.title;
      this.chooser.hidden = this.pages.length < 2;
      this.chooser.replaceChildren(...this.pages.map((each) => element("option", {}, each.report?.file ?? "\u2026")));
      this.chooser.selectedIndex = this.pages.indexOf(page);
      if (unchanged) return;
      const hadFocus = this.content.contains(this.root.activeElement);
      this.content.replaceChildren(openPanel.render(page, report));
      if (hadFocus) this.content.focus();
    }
  };

  // client/main.ts
  var sharedKey = /* @__PURE__ */ Symbol.for("heitml.preview");
  function sharedByParent() {
    try {
      return parent[sharedKey];
    } catch {
      return void 0;
    }
  }
  function readBoot(script, windowId, outermost) {
    const socket = new URL("socket", script.src);
    socket.searchParams.set("window", windowId);
    if (outermost) socket.searchParams.set("role", parent === window ? "tab" : "pane");
    const { view = "", revision, state } = script.dataset;
    return { view, revision: Number(revision), socket, state };
  }
  function hideResumeParameter() {
    const address = new URL(location.href);
    address.search = address.search.replace(new RegExp(`[?&]${resumeParameter}=\\w*$`), "");
    if (address.href !== location.href) history.replaceState(history.state, "", address);
  }
  function jumpOnAltClick(page, layer) {
    const intercept = (event) => {
      if (!event.altKey || event.ctrlKey || event.button !== 0 || event.target === layer.host) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      if (event.type === "pointerup") page.jumpFrom(event.target, event.clientX, event.clientY);
    };
    for (const name of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"]) {
      addEventListener(name, intercept, true);
    }
  }
  function start(script) {
    script.remove();
    hideResumeParameter();
    if (script.dataset["prefix"]) keepUnderPrefix(script.dataset["prefix"]);
    const layer = new Layer();
    const outer = sharedByParent();
    const shared = outer ?? { windowId: String(Math.random()), toolbar: new Toolbar(layer.root) };
    window[sharedKey] = shared;
    shared.toolbar.listenForShortcut(window);
    jumpOnAltClick(new Page(readBoot(script, shared.windowId, !outer), layer, shared.toolbar), layer);
  }
  if (document.currentScript instanceof HTMLScriptElement) start(document.currentScript);
})();
}
