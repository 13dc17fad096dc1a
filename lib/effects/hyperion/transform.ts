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
    const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
    return new Transform(this.along(cos, sin), this.along(-sin, cos), this.origin);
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

  private along(x: number, y: number): Point {
    const { xAxis, yAxis } = this;
    return { x: xAxis.x * x + yAxis.x * y, y: xAxis.y * x + yAxis.y * y };
  }
}
