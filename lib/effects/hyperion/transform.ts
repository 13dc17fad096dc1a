export interface Point {
  readonly x: number;
  readonly y: number;
}

/** An affine map of the plane. Each step gives a new map that applies that step first. */
export class Transform {
  static readonly IDENTITY = new Transform({ x: 1, y: 0 }, { x: 0, y: 1 }, { x: 0, y: 0 });

  private constructor(
    readonly xAxis: Point,
    readonly yAxis: Point,
    readonly origin: Point,
  ) {}

  apply({ x, y }: Point): Point {
    const { xAxis, yAxis, origin } = this;
    return { x: xAxis.x * x + yAxis.x * y + origin.x, y: xAxis.y * x + yAxis.y * y + origin.y };
  }

  offset(x: number, y: number): Transform {
    return new Transform(this.xAxis, this.yAxis, this.apply({ x, y }));
  }

  /** Clockwise, since y points down. */
  rotate(degrees: number): Transform {
    const radians = degrees * (Math.PI / 180);
    // Quarter turns must stay exact, or edges that lie on pixel centres would flip.
    const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) : value);
    const [cos, sin] = [exact(Math.cos(radians)), exact(Math.sin(radians))];
    const turned = new Transform(this.along(cos, sin), this.along(-sin, cos), this.origin);
    if (!turned.keepsAxes) return turned;
    return new Transform({ x: turned.xAxis.x, y: 0 }, { x: 0, y: turned.yAxis.y }, this.origin);
  }

  shear(horizontal: number, vertical: number): Transform {
    return new Transform(this.along(1, vertical), this.along(horizontal, 1), this.origin);
  }

  /** Undefined once a shear has collapsed the plane into a line. */
  invert(): Transform | undefined {
    const { xAxis, yAxis, origin } = this;
    const area = xAxis.x * yAxis.y - xAxis.y * yAxis.x;
    if (!(Math.abs(area) > 1e-12)) return undefined;
    return new Transform(
      { x: yAxis.y / area, y: -xAxis.y / area },
      { x: -yAxis.x / area, y: xAxis.x / area },
      { x: 0, y: 0 },
    ).offset(-origin.x, -origin.y);
  }

  /** How much longer the axes have become, at most. */
  get stretch(): number {
    const { xAxis, yAxis } = this;
    return Math.sqrt(Math.max(xAxis.x ** 2 + xAxis.y ** 2, yAxis.x ** 2 + yAxis.y ** 2));
  }

  /** Squares stay squares. */
  get keepsShapes(): boolean {
    const { xAxis, yAxis } = this;
    return Math.abs(xAxis.x - yAxis.y) + Math.abs(xAxis.y + yAxis.x) < 1e-9;
  }

  get keepsAxes(): boolean {
    return Math.abs(this.xAxis.y) + Math.abs(this.yAxis.x) < 1e-12;
  }

  private along(x: number, y: number): Point {
    const { xAxis, yAxis } = this;
    return { x: xAxis.x * x + yAxis.x * y, y: xAxis.y * x + yAxis.y * y };
  }
}
