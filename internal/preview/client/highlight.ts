import { element } from './dom';
import { boxesOf, type Shape } from './sourcemap';

const mostShapes = 500;

/** Draws boxes over the output of the source at the editor's cursor. */
export class Highlight {
  private readonly boxes = element('div', { class: 'highlights' });
  private shapes: Shape[] = [];

  constructor(layer: ShadowRoot) {
    layer.prepend(this.boxes);
    const draw = () => {
      if (this.shapes.length > 0) this.draw();
    };
    addEventListener('scroll', draw, { capture: true, passive: true });
    addEventListener('resize', draw);
    addEventListener('pointerdown', () => {
      this.clear();
    });
  }

  clear(): void {
    this.show([], false);
  }

  /** With `reveal`, scrolls to the first shape unless some shape is in view. */
  show(shapes: Shape[], reveal: boolean): void {
    this.shapes = shapes.filter((shape) => boxesOf(shape).length > 0);
    const [first] = this.shapes;
    if (reveal && first && !this.shapes.some((shape) => boxesOf(shape).some(inView))) scrollToShape(first);
    this.draw();
  }

  private draw(): void {
    const visible = this.shapes.flatMap(boxesOf).filter(inView).slice(0, mostShapes);
    this.boxes.replaceChildren(
      ...visible.map(({ left, top, width, height }) => {
        const box = element('div', { class: 'highlight' });
        box.style.cssText = `left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
        return box;
      }),
    );
  }
}

function inView(box: DOMRect): boolean {
  return box.bottom > 0 && box.top < innerHeight && box.right > 0 && box.left < innerWidth;
}

// scrollIntoView would also scroll the editor around the preview.
function scrollToShape(shape: Shape): void {
  const start = shape instanceof Element ? shape : shape.startContainer;
  for (let pane = start.parentElement; pane && pane !== document.body; pane = pane.parentElement) {
    if (pane !== document.documentElement) scrollWithin(pane, pane.getBoundingClientRect(), shape);
  }
  scrollWithin(window, new DOMRect(0, 0, innerWidth, innerHeight), shape);
}

function scrollWithin(pane: Element | Window, frame: DOMRect, shape: Shape): void {
  const box = shape.getBoundingClientRect();
  const top = box.bottom > frame.top && box.top < frame.bottom ? 0 : box.top - frame.top - frame.height / 3;
  const left = box.right > frame.left && box.left < frame.right ? 0 : box.left - frame.left - frame.width / 3;
  pane.scrollBy({ top, left, behavior: 'instant' });
}
