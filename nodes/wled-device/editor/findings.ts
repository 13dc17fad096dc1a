import { messageOf } from '../../../lib/base/errors';
import { isBlank, isEnvReference } from '../../../lib/base/fields';
import type { Findings } from '../../../lib/wled/findings';
import { adminRequest } from '../../shared/editor/admin-request';
import { control, currentValues, type EditorNode } from '../../shared/editor/dialog';

const FIELDS = ['host', 'httpPort', 'port', 'protocol', 'ledCount', 'brightness'];

/** Asks the device when the dialog opens and when a field is left: never a half-typed address. */
export function showFindings(node: EditorNode): void {
  const box = $('#glowline-wled-findings');
  let asked = '';
  const ask = async (): Promise<void> => {
    const all = currentValues(node);
    const values = Object.fromEntries(FIELDS.map((field) => [field, all[field]]));
    const question = JSON.stringify(values);
    if (question === asked) return;
    asked = question;
    box.text(isBlank(values.host) ? node._('wled.hostHint') : '');
    const invalid = FIELDS.some((field) => control(node, field).hasClass('input-error'));
    if (invalid || isBlank(values.host) || Object.values(values).some(isEnvReference)) return;

    box.text(node._('wled.asking'));
    try {
      const findings = await adminRequest<Findings>('post', 'wled/probe', values);
      if (question !== asked) return;
      box.empty().append(linesOf(node, findings));
      // These two ask for the LED count, which is in a folded section.
      if (findings.kind === 'silent' || findings.kind === 'broadcast') {
        control(node, 'ledCount').closest('details').prop('open', true);
      }
    } catch (error) {
      if (question === asked) box.empty().append(problem(messageOf(error)));
    }
  };
  // Put off, so that Node-RED has validated the field.
  const askSoon = (): void => void setTimeout(() => void ask());
  for (const field of FIELDS) control(node, field).on('change', askSoon);
  control(node, 'host')
    .on('input', () => {
      // What was learnt about one address does not hold for another.
      asked = '';
      box.text(node._('wled.hostHint'));
    })
    // An address that was typed again as it was gives no change event.
    .on('blur', askSoon)
    .on('keydown', ({ key }) => {
      if (key === 'Enter') askSoon();
    });
  askSoon();
}

/** The device's own words are set as text, and kept out of the message catalogue's templates. */
function linesOf(node: EditorNode, findings: Findings): JQuery[] {
  if (findings.kind === 'broadcast') return [line(node._('wled.broadcast'))];
  if (findings.kind !== 'found') {
    return [problem(node._(`wled.${findings.kind}`)).attr('title', findings.reason)];
  }
  const { info, address, protocol, port, advice } = findings;
  const { matrix, ledCount } = info;
  const leds = matrix ? `${ledCount} (${matrix.width} × ${matrix.height})` : ledCount;
  const about = node._('wled.about', { leds, kind: info.rgbw ? 'RGBW' : 'RGB' });
  return [
    line(`: ${about} ${info.version}`).prepend(
      '<i class="fa fa-check"></i> ',
      $('<b>').text(info.name),
    ),
    line(`${node._('wled.route', { protocol, port })} ${address}.`),
    ...advice.map(problem),
  ];
}

function line(text: string): JQuery {
  return $('<div>').text(text);
}

export function problem(text: string): JQuery {
  return line(text).addClass('glowline-problem');
}
