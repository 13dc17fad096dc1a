import { type Layout, stripLayout } from '../../../lib/layout/layout';
import type { Snapshot } from '../../../lib/preview/snapshot';
import { LayoutView } from '../../led-layout/editor/layout-view';

export interface PreviewNode {
  readonly id: string;
  readonly size?: string;
}

const WIDTHS = new Map([
  ['small', 160],
  ['large', 480],
]);
const USUAL_WIDTH = 280;
/** From the top of a node to just below it. */
const TOP = 38;

/** The picture under one node on the flow canvas. */
export class Panel {
  /** Of the snapshot that it shows. */
  version = '';
  private readonly canvas = document.createElement('canvas');
  // An image, since Safari does not move a canvas in a foreignObject along with its node.
  private readonly image = svgElement('image');
  private readonly backdrop = svgElement('rect').attr('rx', 5);
  private readonly root = svgElement('g').append(this.backdrop, this.image);
  private readonly size: string | undefined;
  private readonly width: number;
  private layout: Layout | null = null;
  private view: LayoutView | undefined;

  constructor(
    private readonly node: PreviewNode,
    private readonly group: Element,
  ) {
    this.size = node.size;
    this.width = WIDTHS.get(node.size ?? '') ?? USUAL_WIDTH;
    this.root
      .attr({
        class: 'glowline-preview',
        transform: `translate(0, ${TOP})`,
        'pointer-events': 'none',
      })
      .appendTo(group);
  }

  /** False once the editor has drawn the node anew, or its size was edited. */
  get isCurrent(): boolean {
    return this.node.size === this.size && this.group.isConnected;
  }

  show({ version, pixels, layout }: Snapshot): void {
    if (layout !== undefined) [this.layout, this.view] = [layout, undefined];
    const bytes = atob(pixels);
    const rgb = new Uint8Array(bytes.length).map((_, at) => bytes.charCodeAt(at));
    this.viewFor(rgb.length / 3).draw(rgb);
    const { height, backgroundColor } = this.canvas.style;
    const size = { width: this.width, height: parseFloat(height) };
    this.backdrop.attr({ ...size, fill: backgroundColor });
    this.image.attr({ ...size, href: this.canvas.toDataURL() });
    this.version = version;
  }

  remove(): void {
    this.root.remove();
  }

  private viewFor(ledCount: number): LayoutView {
    if (this.view?.plan.boxes.length === ledCount) return this.view;
    const room = { width: this.width, maxHeight: this.width };
    const layout = this.layout?.areas.length === ledCount ? this.layout : stripLayout(ledCount);
    this.view = new LayoutView(this.canvas, layout, room);
    return this.view;
  }
}

function svgElement(name: string): JQuery<Element> {
  return $(document.createElementNS('http://www.w3.org/2000/svg', name));
}
