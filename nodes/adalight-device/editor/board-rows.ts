import type { BoardReport } from '../../../lib/adalight/dialog-requests';
import { BOARD_FIELDS, STRIP_FIELDS } from '../../../lib/adalight/glowline/board-fields';
import { type FieldSet, isBlank } from '../../../lib/base/fields';
import { control, type EditorNode, rowOf } from '../../shared/editor/dialog';
import { FIELDS } from './fields';

const KEPT_ON_BOARD: FieldSet = { ...STRIP_FIELDS, ...BOARD_FIELDS };
const PEAKS = ['boardPeakRed', 'boardPeakGreen', 'boardPeakBlue'];
const ONLY_ON_PICO = ['boardStrands', 'boardBlend', 'boardGamma', ...PEAKS];

/** Each lives in Node-RED for other firmware, and for ours in the last field that the board has. */
const LED_COUNTS = ['ledCount', 'boardLedCount', 'boardStrands'];
const ORDERS = ['colorOrder', 'boardOrder'];
const CURRENT_LIMITS = ['maxCurrent', 'boardMaxCurrent'];

/** Shows the rows that suit the board which answered, with its own values in the empty ones. */
export class BoardRows {
  /** What was saved stays in its field, so that opening the dialog changes nothing. */
  private readonly savedFilled: ReadonlySet<string>;

  constructor(private readonly node: EditorNode) {
    this.savedFilled = new Set(Object.keys(FIELDS).filter((name) => this.isFilled(name)));
  }

  /** Without a report, nothing is known of the board. */
  suit(report: BoardReport | undefined): void {
    const values = report?.glowline?.values;
    for (const name of Object.keys(KEPT_ON_BOARD)) {
      const mayHave = report ? values?.[name] !== undefined : !ONLY_ON_PICO.includes(name);
      const inRow = PEAKS.includes(name) ? PEAKS : [name];
      this.show(name, mayHave || inRow.some((each) => this.isFilled(each)));
      this.showBoardValue(name, values?.[name]);
    }
    const bestOf = (fields: readonly string[]): string =>
      fields.findLast((name) => values?.[name] !== undefined) ?? fields[0];
    // An order means something else in each place, and the board reckons with 20 mA for a colour.
    if (report) this.moveTyped(LED_COUNTS, bestOf(LED_COUNTS));
    if (report && !this.isFilled('channelCurrent'))
      this.moveTyped(CURRENT_LIMITS, bestOf(CURRENT_LIMITS));
    for (const fields of [LED_COUNTS, ORDERS, CURRENT_LIMITS])
      this.offerOne(fields, bestOf(fields));
    this.show('baudRate', !report?.glowline?.isPico);
  }

  /** Moves what the user typed before the board had answered. */
  private moveTyped(fields: readonly string[], to: string): void {
    const filled = fields.filter((name) => this.isFilled(name));
    if (filled.length !== 1 || filled[0] === to || this.savedFilled.has(filled[0])) return;
    const value = this.textOf(filled[0]);
    if ((FIELDS as FieldSet)[to].parse(value) === undefined) return;
    control(this.node, filled[0]).val('').trigger('change');
    control(this.node, to).val(value).trigger('change');
  }

  /** A field that holds something is in force, so it is never hidden. */
  private offerOne(fields: readonly string[], best: string): void {
    const filled = fields.filter((name) => this.isFilled(name));
    const offered = filled.length > 0 ? filled : [best];
    for (const name of fields) this.show(name, offered.includes(name));
  }

  private showBoardValue(name: string, value: string | undefined): void {
    const { labels, placeholder, default: fallback } = KEPT_ON_BOARD[name];
    const input = control(this.node, name);
    if (fallback !== undefined) return;
    const text = value === undefined ? (placeholder ?? '') : this.wordsFor(name, value);
    if (labels) input.children('[value=""]').removeAttr('data-i18n').text(text);
    else input.removeAttr('data-i18n').attr('placeholder', text);
  }

  private wordsFor(name: string, value: string): string {
    const label = KEPT_ON_BOARD[name].labels?.get(value);
    if (label) return this.node._('board.has', { value: label });
    return value === '0' && !PEAKS.includes(name) ? this.node._(`board.zero.${name}`) : value;
  }

  private show(name: string, isShown: boolean): void {
    rowOf(this.node, name).toggleClass('glowline-adalight-hidden', !isShown);
  }

  private isFilled(name: string): boolean {
    const text = this.textOf(name);
    return !isBlank(text) && text !== String((FIELDS as FieldSet)[name].default);
  }

  private textOf(name: string): string {
    return control(this.node, name).val() ?? '';
  }
}
