import type { BoardReport } from '../../../lib/adalight/dialog-requests';
import { frameLength } from '../../../lib/adalight/framing';
import {
  FOREIGN_SHOW_TIME,
  paceOf,
  type ShowTime,
  TYPICAL_GLOWLINE_SHOW_TIME,
  wireTime,
} from '../../../lib/adalight/pace';
import { type Protocol, PROTOCOLS } from '../../../lib/adalight/protocols';
import { BAUD_RATES, DEFAULT_BAUD_RATE, GLOWLINE_BAUD_RATES } from '../../../lib/adalight/settings';
import { numberIn } from '../../../lib/base/fields';
import { RANGES } from '../../../lib/output/settings';
import { control, currentValues, type EditorNode, watch } from '../../shared/editor/dialog';

/** Stands in while no count is given. */
const EXAMPLE_LED_COUNT = 100;

/**
 * Tells, as the user types, the frame rate that the baud rate and the LED count allow. Gives the
 * function that takes what is known of the board.
 */
export function prepareFrameRate(node: EditorNode): (report: BoardReport | undefined) => void {
  control(node, 'baudRate').attr('list', 'glowline-adalight-rates');
  $('#glowline-adalight-rates').append(
    GLOWLINE_BAUD_RATES.map((rate) => new Option('', String(rate))),
  );
  let known: BoardReport | undefined;
  const show = (): void => void $('#glowline-adalight-rate').text(rateText(node, known));
  watch(node, ['baudRate', 'ledCount', 'boardLedCount', 'protocol'], show);
  return (report): void => {
    known = report;
    show();
  };
}

function rateText(node: EditorNode, report: BoardReport | undefined): string {
  const values = currentValues(node);
  const baudRate = numberIn(values.baudRate, BAUD_RATES) ?? DEFAULT_BAUD_RATE;
  const counts = [values.ledCount, values.boardLedCount, report?.glowline?.values.boardLedCount];
  const leds =
    counts.map((count) => numberIn(count, RANGES.ledCount)).find(Boolean) ?? EXAMPLE_LED_COUNT;
  const fpsOf = (protocol: Protocol, show: ShowTime): number => {
    const onWire = wireTime(frameLength({ protocol }, leds), baudRate);
    const fps = 1000 / paceOf(onWire, show, leds).interval;
    return fps < 10 ? Number(fps.toPrecision(2)) : Math.round(fps);
  };

  const forced = PROTOCOLS.find((protocol) => protocol === values.protocol);
  const other = forced ?? 'ada';
  const otherFps = fpsOf(other, FOREIGN_SHOW_TIME[other]);
  const isOther = forced === 'lbapa' || forced === 'tpm2' || (report && !report.glowline);
  if (isOther) return node._('link.rate', { leds, fps: otherFps });
  if (!GLOWLINE_BAUD_RATES.includes(baudRate)) return node._('link.oddRate', { leds, otherFps });
  const fps = fpsOf(forced ?? 'awa', report?.glowline?.showTime ?? TYPICAL_GLOWLINE_SHOW_TIME);
  return node._(report || fps === otherFps ? 'link.rate' : 'link.rates', { leds, fps, otherFps });
}
