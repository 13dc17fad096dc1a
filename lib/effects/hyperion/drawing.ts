import { clamp } from '../../base/values';
import { Font, LONGEST_LINE } from '../text/font';
import { inkOf, type Ink } from './bitmap';
import { isByte, type Call } from './call';
import type { Canvas } from './canvas';
import {
  conicalGradient,
  linearGradient,
  radialGradient,
  rampOf,
  type Ramp,
  type Spread,
} from './gradient';
import { pieCorners, rectCorners, type Rect } from './shapes';
import { Transform, type Point } from './transform';

const SPREADS: readonly Spread[] = ['pad', 'reflect', 'repeat'];
/** What Qt answers for a pixel outside the image. */
const NO_PIXEL = [0, 48, 57];
const TALLEST_TEXT = 4096;

/** The functions of `hyperion` that need nothing but the canvas. */
export const DRAWING = {
  imageWidth: (_call, canvas): number => canvas.bitmap.width,
  imageHeight: (_call, canvas): number => canvas.bitmap.height,

  imageSetPixel(call, { bitmap }): void {
    const { x, y } = pointOf(call, 'x', 'y');
    const ink = inkOf(
      call.integer('r') & 255,
      call.integer('g') & 255,
      call.integer('b') & 255,
      255,
    );
    if (bitmap.contains(x, y)) bitmap.blend(x, y, ink);
  },

  imageGetPixel(call, { bitmap }): number[] {
    const { x, y } = pointOf(call, 'x', 'y');
    const at = bitmap.offsetOf(x, y);
    return [...(bitmap.contains(x, y) ? bitmap.data.subarray(at, at + 3) : NO_PIXEL)];
  },

  imageSolidFill(call, canvas): void {
    canvas.fillRect(rectOf(call, canvas), colorOf(call));
  },

  imageDrawPoint(call, canvas): void {
    const point = pointOf(call, 'x', 'y');
    canvas.drawLine(point, point, call.integer('thickness'), colorOf(call));
  },

  imageDrawLine(call, canvas): void {
    const [from, to] = [pointOf(call, 'startX', 'startY'), pointOf(call, 'endX', 'endY')];
    canvas.drawLine(from, to, call.integer('thickness'), colorOf(call));
  },

  imageDrawRect(call, canvas): void {
    canvas.drawRect(rectOf(call, canvas), call.integer('thickness'), colorOf(call));
  },

  imageDrawText(call, canvas): void {
    const { font, size } = fontOf(call, canvas);
    const { scale } = font;
    const { x, y } = pointOf(call, 'x', 'y');
    const top = y + font.topIn(size);
    const dots: Rect[] = [];
    font.columnsOf(call.words('text', LONGEST_LINE)).forEach((bits, column) => {
      for (let row = 0; bits >> row; row++)
        if ((bits >> row) & 1)
          dots.push({ x: x + column * scale, y: top + row * scale, width: scale, height: scale });
    });
    canvas.fill(dots.map(rectCorners), colorOf(call));
  },

  imageTextWidth: (call, canvas): number =>
    fontOf(call, canvas).font.widthOf(call.words('text', LONGEST_LINE)),

  imageDrawPolygon(call, canvas): void {
    const bytes = call.bytes('points', 2);
    const corners = Array.from({ length: bytes.length / 2 }, (_, index) => ({
      x: bytes[index * 2],
      y: bytes[index * 2 + 1],
    }));
    const ink = colorOf(call);
    canvas.fill([corners], ink);
    canvas.outline(corners, ink);
  },

  imageDrawPie(call, canvas): void {
    const pie = {
      centre: centreOf(call),
      radius: Math.abs(call.integer('radius')),
      start: clamp(call.integer('startAngle'), 0, 360),
      span: clamp(call.integer('spanAngle', 360), -360, 360),
    };
    const corners = pieCorners(pie);
    if (call.has('stops')) {
      canvas.fill([corners], conicalGradient(pie.centre, pie.start, stopsOf(call, 5)));
    } else {
      canvas.fill([corners], colorOf(call));
      canvas.outline(corners, colorOf(call));
    }
  },

  imageLinearGradient(call, canvas): void {
    const [from, to] = [pointOf(call, 'startX', 'startY'), pointOf(call, 'endX', 'endY')];
    const gradient = linearGradient(from, to, stopsOf(call, 5), spreadOf(call));
    canvas.fillRect(rectOf(call, canvas), gradient);
  },

  imageConicalGradient(call, canvas): void {
    const angle = clamp(call.integer('angle'), 0, 360);
    canvas.fillRect(rectOf(call, canvas), conicalGradient(centreOf(call), angle, stopsOf(call, 5)));
  },

  imageRadialGradient(call, canvas): void {
    const rim = { ...centreOf(call), radius: Math.max(call.integer('radius'), 0) };
    const given = {
      x: call.integer('focalX', rim.x),
      y: call.integer('focalY', rim.y),
      radius: Math.max(call.integer('focalRadius', rim.radius), 0),
    };
    // Hyperion's page calls a focus equal to the rim the default, and that is a plain gradient.
    const isPlain = given.x === rim.x && given.y === rim.y && given.radius === rim.radius;
    const focus = isPlain ? { ...given, radius: 0 } : given;
    const gradient = radialGradient(focus, rim, stopsOf(call, 4), spreadOf(call));
    canvas.fillRect(rectOf(call, canvas), gradient);
  },

  imageCRotate(call, canvas): void {
    canvas.transform = canvas.transform.rotate(clamp(call.integer('angle'), -360, 360));
  },

  imageCOffset(call, canvas): void {
    canvas.transform = canvas.transform.offset(call.integer('x'), call.integer('y'));
  },

  imageCShear(call, canvas): void {
    canvas.transform = canvas.transform.shear(call.integer('horizontal'), call.integer('vertical'));
  },

  imageResetT(_call, canvas): void {
    canvas.transform = Transform.IDENTITY;
  },
} satisfies Record<string, (call: Call, canvas: Canvas) => unknown>;

function pointOf(call: Call, x: string, y: string): Point {
  return { x: call.integer(x), y: call.integer(y) };
}

function centreOf(call: Call): Point {
  return pointOf(call, 'centerX', 'centerY');
}

function rectOf(call: Call, { bitmap }: Canvas): Rect {
  const width = call.integer('width', bitmap.width);
  return { ...pointOf(call, 'x', 'y'), width, height: call.integer('height', bitmap.height) };
}

/** As in Qt, a colour with a channel out of range paints nothing. */
function fontOf(call: Call, { bitmap }: Canvas): { font: Font; size: number } {
  const size = clamp(call.integer('size', bitmap.height), 0, TALLEST_TEXT);
  return { font: new Font(size), size };
}

function colorOf(call: Call): Ink {
  const [r, g, b] = [call.integer('r'), call.integer('g'), call.integer('b')];
  const alpha = call.integer('alpha', 255);
  return [r, g, b, alpha].every(isByte) ? inkOf(r, g, b, alpha) : inkOf(0, 0, 0, 0);
}

function stopsOf(call: Call, stopLength: 4 | 5): Ramp {
  return rampOf(call.bytes('stops', stopLength), stopLength);
}

function spreadOf(call: Call): Spread {
  return SPREADS[call.integer('spread')] ?? 'pad';
}
