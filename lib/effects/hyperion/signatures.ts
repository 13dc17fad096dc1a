export interface Signature {
  readonly summary: string;
  /** The lists of parameters that it takes. No two are of one length. */
  readonly forms: readonly string[];
  /** As a TypeScript type. */
  readonly returns?: string;
}

/** Parameters are whole numbers, but for these. */
export const BYTE_PARAMETERS: readonly string[] = ['bytes', 'stops', 'points'];
export const TEXT_PARAMETERS: readonly string[] = ['file', 'text'];

const withAlpha = (form: string): string[] => [form, `${form}, alpha`];
const withRect = (form: string): string[] => [form, `x, y, width, height, ${form}`];
const PICTURE_PARAMETERS = ['file', 'cropLeft', 'cropTop', 'cropRight', 'cropBottom', 'grayscale'];

/** Every function of `hyperion`. Argument checks, error texts and completion all come from here. */
export const SIGNATURES = {
  abort: {
    summary: 'True once the effect has been stopped or replaced.',
    forms: [''],
    returns: 'boolean',
  },
  lowestUpdateInterval: {
    summary: 'The shortest useful sleep between frames, in seconds.',
    forms: [''],
    returns: 'number',
  },
  setColor: {
    summary: 'Shows one colour on all LEDs, or r, g, b for each LED from the first.',
    forms: ['r, g, b', 'bytes'],
  },
  setImage: {
    summary: 'Shows a picture given as r, g, b for each pixel, row by row.',
    forms: ['width, height, bytes'],
  },
  getImage: {
    summary: 'Reads the frames of a GIF or PNG file in the effects folder.',
    forms: PICTURE_PARAMETERS.map((_, last) => PICTURE_PARAMETERS.slice(0, last + 1).join(', ')),
    returns: '{ imageWidth: number; imageHeight: number; imageData: Uint8Array }[]',
  },
  imageWidth: { summary: 'The width of the image in pixels.', forms: [''], returns: 'number' },
  imageHeight: { summary: 'The height of the image in pixels.', forms: [''], returns: 'number' },
  imageMinSize: {
    summary: 'Enlarges the image, keeping its proportions, and gives its new size.',
    forms: ['width, height'],
    returns: '[width: number, height: number]',
  },
  imageShow: { summary: 'Shows the image, or a snapshot, on the LEDs.', forms: ['', 'id'] },
  imageSave: {
    summary: 'Keeps a snapshot of the image and gives its id.',
    forms: [''],
    returns: 'number',
  },
  imageStackClear: { summary: 'Drops all snapshots.', forms: [''] },
  imageSetPixel: { summary: 'Sets one pixel, whatever the transform.', forms: ['x, y, r, g, b'] },
  imageGetPixel: {
    summary: 'Reads one pixel, whatever the transform.',
    forms: ['x, y'],
    returns: '[r: number, g: number, b: number]',
  },
  imageSolidFill: {
    summary: 'Fills the image, or a rectangle, with a colour.',
    forms: withRect('r, g, b').flatMap(withAlpha),
  },
  imageDrawPoint: { summary: 'Draws a square dot.', forms: withAlpha('x, y, thickness, r, g, b') },
  imageDrawLine: {
    summary: 'Draws a straight line.',
    forms: withAlpha('startX, startY, endX, endY, thickness, r, g, b'),
  },
  imageDrawRect: {
    summary: 'Draws the outline of a rectangle.',
    forms: withAlpha('x, y, width, height, thickness, r, g, b'),
  },
  imageDrawPolygon: {
    summary: 'Draws a filled shape. Points are x, y pairs from 0 to 255.',
    forms: withAlpha('points, r, g, b'),
  },
  imageDrawPie: {
    summary: "Draws a filled slice of a circle. Degrees run counter-clockwise from 3 o'clock.",
    forms: [
      ...withAlpha('centerX, centerY, radius, startAngle, spanAngle, r, g, b'),
      'centerX, centerY, radius, text, stops',
      'centerX, centerY, radius, startAngle, spanAngle, text, stops',
    ],
  },
  imageDrawText: {
    summary:
      "Writes a line from its top left corner, as high as the image or as size. Not Hyperion's.",
    forms: ['x, y, text, r, g, b', ...withAlpha('x, y, text, size, r, g, b')],
  },
  imageTextWidth: {
    summary: "The pixels that imageDrawText takes for this text. Not Hyperion's.",
    forms: ['text', 'text, size'],
    returns: 'number',
  },
  imageLinearGradient: {
    summary:
      'Blends along a line. Stops: position, r, g, b, alpha. Spread: 0 pad, 1 reflect, 2 repeat.',
    forms: withRect('startX, startY, endX, endY, stops, spread'),
  },
  imageConicalGradient: {
    summary: 'Blends round a centre. Stops: position, r, g, b, alpha.',
    forms: withRect('centerX, centerY, angle, stops'),
  },
  imageRadialGradient: {
    summary: 'Blends outwards. Stops: position, r, g, b. Spread: 0 pad, 1 reflect, 2 repeat.',
    forms: [
      'centerX, centerY, radius, stops, spread',
      'centerX, centerY, radius, focalX, focalY, focalRadius, stops, spread',
    ].flatMap(withRect),
  },
  imageCRotate: { summary: 'Turns later drawing clockwise, in degrees.', forms: ['angle'] },
  imageCOffset: { summary: 'Moves the origin of later drawing.', forms: ['x, y'] },
  imageCShear: { summary: 'Slants later drawing; 1 is 45°.', forms: ['horizontal, vertical'] },
  imageResetT: { summary: 'Undoes all turns, offsets and shears.', forms: [''] },
} satisfies Record<string, Signature>;

export type FunctionName = keyof typeof SIGNATURES;

export function parametersOf(form: string): string[] {
  return form ? form.split(', ') : [];
}
