import { type Layout, stripLayout } from '../../../lib/layout/layout';
import type { Snapshot } from '../../../lib/preview/snapshot';
import { LayoutView } from '../../led-layout/editor/layout-view';
import { savedLayout } from '../../led-layout/editor/saved-layout';

export interface PreviewNode {
  readonly id: string;
  readonly layout?: string;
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
  private readonly sources: readonly unknown[];
  private readonly layout: Layout | undefined;
  private readonly width: number;
  private view: LayoutView | undefined;

  constructor(
    private readonly node: PreviewNode,
    private readonly group: Element,
  ) {
    this.sources = sourcesOf(node);
    this.layout = savedLayout(node.layout);
    this.width = WIDTHS.get(node.size ?? '') ?? USUAL_WIDTH;
    this.root
      .attr({
        class: 'glowline-preview',
        transform: `translate(0, ${TOP})`,
        'pointer-events': 'none',
      })
      .appendTo(group);
  }

  /** False once the editor has drawn the node anew, or its size or layout was edited. */
  get isCurrent(): boolean {
    const sources = sourcesOf(this.node);
    const isSame = sources.every((source, at) => Object.is(source, this.sources[at]));
    return isSame && this.group.isConnected;
  }

  show({ version, pixels }: Snapshot): void {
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
    if (this.view && (this.layout || this.view.plan.boxes.length === ledCount)) return this.view;
    const room = { width: this.width, maxHeight: this.width };
    this.view = new LayoutView(this.canvas, this.layout ?? stripLayout(ledCount), room);
    return this.view;
  }
}

function svgElement(name: string): JQuery<Element> {
  return $(document.createElementNS('http://www.w3.org/2000/svg', name));
}

/** Everything that the panel's shape was made from. */
function sourcesOf(node: PreviewNode): unknown[] {
  const layoutValues: unknown[] = Object.values(RED.nodes.node(node.layout ?? '') ?? {});
  return [node.size, node.layout, ...layoutValues.filter((value) => typeof value !== 'object')];
}
