import { Correction } from '../../../lib/gamma/correction';
import { DEFAULT_GAMMA, type GammaSettings } from '../../../lib/gamma/settings';

const LEVELS = 256;
const MARGIN = 8;
const CURVE_HEIGHT = 120;
const RAMP_HEIGHT = 18;
const WIDTH = 300;
const HEIGHT = CURVE_HEIGHT + 2 * RAMP_HEIGHT + 3 * MARGIN;
const STEP = (WIDTH - 2 * MARGIN) / LEVELS;
/** Dark in either theme, as the room behind an LED is. */
const BACKGROUND = '#16161a';
const CHANNEL_COLORS = ['#f03030', '#20d020', '#3048ff', '#c8c8c8'];

/** For each grey level, the light of each channel from 0 to 1, as the node itself works it out. */
export function responseOf(settings: GammaSettings): number[][] {
  const depth = settings.depth === 8 ? 8 : 16;
  const correction = new Correction(settings, depth);
  const channels = correction.channelsFor(3);
  const greys = Uint8Array.from({ length: LEVELS * 3 }, (_, at) => at / 3);
  const output = new Uint16Array(LEVELS * channels);
  correction.apply(greys, 3, output);
  const full = 2 ** depth - 1;
  return Array.from({ length: LEVELS }, (_, level) =>
    Array.from(output.subarray(level * channels, (level + 1) * channels), (value) => value / full),
  );
}

export function drawPlot(
  canvas: HTMLCanvasElement,
  response: number[][],
  rampLabels: readonly [string, string],
): void {
  canvas.width = WIDTH * devicePixelRatio;
  canvas.height = HEIGHT * devicePixelRatio;
  const pen = canvas.getContext('2d');
  if (!pen) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.fillStyle = BACKGROUND;
  pen.fillRect(0, 0, WIDTH, HEIGHT);
  pen.translate(MARGIN, MARGIN);
  drawCurves(pen, response);
  pen.translate(0, CURVE_HEIGHT + MARGIN);
  drawRamp(pen, rampLabels[0], (level) => [level, level, level]);
  pen.translate(0, RAMP_HEIGHT);
  drawRamp(pen, rampLabels[1], (level) => onScreen(response[level]));
}

function drawCurves(pen: CanvasRenderingContext2D, response: number[][]): void {
  pen.strokeStyle = '#3a3a42';
  pen.strokeRect(0, 0, LEVELS * STEP, CURVE_HEIGHT);
  pen.save();
  // Curves that coincide add up to white.
  pen.globalCompositeOperation = 'lighter';
  pen.lineWidth = 2;
  response[0].forEach((_, channel) => {
    pen.strokeStyle = CHANNEL_COLORS[channel];
    pen.beginPath();
    response.forEach((light, level) =>
      pen.lineTo(level * STEP, (1 - light[channel]) * CURVE_HEIGHT),
    );
    pen.stroke();
  });
  pen.restore();
}

function drawRamp(
  pen: CanvasRenderingContext2D,
  label: string,
  colorAt: (level: number) => number[],
): void {
  for (let level = 0; level < LEVELS; level++) {
    pen.fillStyle = `rgb(${colorAt(level).join()})`;
    pen.fillRect(level * STEP, 0, (LEVELS - level) * STEP, RAMP_HEIGHT);
  }
  // At the bright end, since the dark end is where the steps show.
  const place = [LEVELS * STEP - 4, RAMP_HEIGHT - 5] as const;
  Object.assign(pen, { font: '11px sans-serif', textAlign: 'right', lineJoin: 'round' });
  Object.assign(pen, { fillStyle: '#fff', strokeStyle: BACKGROUND, lineWidth: 3 });
  pen.strokeText(label, ...place);
  pen.fillText(label, ...place);
}

/** The screen colour that looks as this light from an LED does. */
function onScreen([r, g, b, w = 0]: number[]): number[] {
  return [r, g, b].map((light) => 255 * Math.min(light + w, 1) ** (1 / DEFAULT_GAMMA));
}
