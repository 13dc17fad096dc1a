import GLYPHS from './glyphs.json';

/** The height of the smallest letters. */
export const LEAST_HEIGHT = 5;
/** In characters. */
export const LONGEST_LINE = 1000;

/** Dots from left to right: a number for each column, whose lowest bit is the top row. */
export type Columns = readonly number[];

interface Face {
  readonly cells: typeof GLYPHS.small;
  /** The row of a cell where capitals begin, and how many they take. */
  readonly capTop: number;
  readonly capHeight: number;
  /** Blank columns for a space, beside the one that follows every character. */
  readonly space: number;
}

const SMALL: Face = { cells: GLYPHS.small, capTop: 0, capHeight: 5, space: 1 };
const MEDIUM: Face = { cells: GLYPHS.medium, capTop: 1, capHeight: 7, space: 2 };
const LARGE: Face = { cells: GLYPHS.large, capTop: 2, capHeight: 9, space: 3 };

/** Accents with no letter to join, and what only shapes an emoji or the direction of writing. */
const INVISIBLE = /[\p{M}\p{Cf}]/gu;

const typefaces = new Map<number, Typeface>();

/** Letters of one size. Each dot takes `scale` LEDs each way, so that edges stay sharp. */
export class Font {
  readonly scale: number;
  /** With accents and tails. */
  readonly height: number;
  private readonly typeface: Typeface;

  /** The largest that is no higher than this, or else the smallest. */
  constructor(room: number) {
    this.scale = room < 14 ? 1 : Math.max(Math.floor(room / 12), 2);
    const most = Math.floor(room / this.scale);
    const rows = most >= 12 ? 12 : Math.min(Math.max(most, LEAST_HEIGHT), 10);
    this.typeface = typefaces.get(rows) ?? new Typeface(rows);
    typefaces.set(rows, this.typeface);
    this.height = rows * this.scale;
  }

  /** The largest in which the text fits a box. */
  static fitting(text: string, width: number, height: number): Font | undefined {
    if (text.length > width) return undefined;
    for (let room = height; room >= LEAST_HEIGHT;) {
      const font = new Font(room);
      if (font.widthOf(text) <= width) return font;
      room = font.height - 1;
    }
    return undefined;
  }

  /** Not scaled. */
  columnsOf(text: string): Columns {
    const columns: number[] = [];
    for (const character of text.normalize().replace(INVISIBLE, ''))
      columns.push(...this.typeface.glyphOf(character), 0);
    return columns.slice(0, -1);
  }

  widthOf(text: string): number {
    return this.columnsOf(text).length * this.scale;
  }

  /** Where to begin for the capitals to be in the middle, as far as accents and tails allow. */
  topIn(room: number): number {
    const { capTop, capHeight } = this.typeface;
    const centred = ((room - capHeight * this.scale) >> 1) - capTop * this.scale;
    return Math.max(Math.min(centred, room - this.height), 0);
  }
}

/** A face cut down to so many rows. A glyph is unpacked when it is first needed. */
class Typeface {
  readonly capTop: number;
  readonly capHeight: number;
  private readonly face: Face;
  private readonly bytes: string;
  private readonly glyphs = new Map<number, Columns>();

  constructor(private readonly rows: number) {
    this.face = rows < 7 ? SMALL : rows < 12 ? MEDIUM : LARGE;
    this.bytes = atob(this.face.cells.dots);
    this.capHeight = this.face.capHeight;
    // The first row to spare goes to the tails, and the second to the accents.
    this.capTop = rows - this.capHeight >= 2 ? 1 : 0;
  }

  glyphOf(character: string): Columns {
    if (/[\s\p{Cc}]/u.test(character)) return Array<number>(this.face.space).fill(0);
    // Four rows are too few to tell the small letters of Cyrillic apart.
    const isTooFine = this.face === SMALL && /\p{Script=Cyrillic}/u.test(character);
    const own = this.unpacked(isTooFine ? character.toUpperCase() : character);
    if (own.length > 0) return own;
    // What the font lacks is spelt with what it has: ế as e, and ℃ as °C.
    const parts = Array.from(character.normalize('NFKD').replace(INVISIBLE, ''), (part) =>
      this.unpacked(part),
    );
    const isSpelt = parts.length > 0 && parts.every((part) => part.length > 0);
    return isSpelt ? parts.flatMap((part) => [0, ...part]).slice(1) : this.unpacked('?');
  }

  /** Empty if there is no such glyph. */
  private unpacked(character: string): Columns {
    const index = GLYPHS.characters.indexOf(character);
    if (index < 0) return [];
    const glyph = this.glyphs.get(index) ?? trimmedColumns(this.squeezed(this.cell(index)));
    this.glyphs.set(index, glyph);
    return glyph;
  }

  /** A number for each row, whose lowest bit is the left column. */
  private cell(index: number): number[] {
    const { width, height } = this.face.cells;
    const rows = Array<number>(height).fill(0);
    for (let dot = 0, bit = index * width * height; dot < width * height; dot++, bit++) {
      const isLit = (this.bytes.charCodeAt(bit >> 3) >> (bit & 7)) & 1;
      rows[Math.floor(dot / width)] |= isLit << (dot % width);
    }
    return rows;
  }

  /** Moves an accent or a tail that sticks out into the rows that there are. */
  private squeezed(cell: readonly number[]): number[] {
    const first = cell.findIndex(Boolean);
    if (first < 0) return [];
    const ink = cell.slice(first, cell.findLastIndex(Boolean) + 1);
    const shifted = first - (this.face.capTop - this.capTop);
    const top = Math.max(shifted, 0);
    // A mark that stands alone above the letters, such as ´, moves down whole.
    const end = Math.min((ink.length < LEAST_HEIGHT ? top : shifted) + ink.length, this.rows);
    // A tail may lift its letter by one row. Beyond that, rows that say little are left out.
    const room = Math.max(end - Math.max(top - 1, 0), 1);
    while (ink.length > room) {
      const repeated = ink.findLastIndex((row, index) => row === ink[index - 1]);
      ink.splice(repeated > 0 ? repeated : ink.includes(0) ? ink.indexOf(0) : -2, 1);
    }
    return [...Array<number>(end - ink.length).fill(0), ...ink];
  }
}

function trimmedColumns(rows: readonly number[]): Columns {
  const columns = Array.from({ length: 8 }, (_, column) =>
    rows.reduce((dots, row, index) => dots | (((row >> column) & 1) << index), 0),
  );
  return columns.slice(columns.findIndex(Boolean), columns.findLastIndex(Boolean) + 1);
}
