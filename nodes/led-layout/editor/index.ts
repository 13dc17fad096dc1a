import { messageOf } from '../../../lib/base/errors';
import { Fields, isEnvReference, UnsetVariableError } from '../../../lib/base/fields';
import { ledListsIn } from '../../../lib/layout/hyperion-layout';
import { isMatrix } from '../../../lib/layout/matrix';
import { parsePastedLayout, readLayout } from '../../../lib/layout/read-layout';
import { definition } from '../../shared/editor/definition';
import { control, currentValues, type EditorNode, rowOf, watch } from '../../shared/editor/dialog';
import { FIELDS } from './fields';
import { LayoutView } from './layout-view';
import { drawWiring } from './wiring';
import './layout.css';

const ROOM = { width: 450, maxHeight: 270 };

export default definition(FIELDS, {
  category: 'config',
  // What no one field shows: too many LEDs in all, a gap that does not fit, or bad pasted text.
  checks: { width: readLayout, rings: readLayout, top: readLayout, json: readLayout },
  label(node) {
    try {
      const fields = new Fields({ ...node });
      const layout = readLayout(fields);
      const kind = isMatrix(layout) ? 'matrix' : fields.readOne(FIELDS, 'kind');
      return node._(`layout.label.${kind}`, { leds: layout.areas.length, ...layout.image });
    } catch {
      return node._('layout.label.unknown');
    }
  },
  onOpen(node) {
    watch(node, Object.keys(FIELDS), () => showLayout(node));
    watch(node, ['json'], () => showInstances(node));
  },
});

function showLayout(node: EditorNode): void {
  const values = currentValues(node);
  const canvas = $<HTMLCanvasElement>('#glowline-layout-canvas');
  const caption = $('#glowline-layout-caption').removeClass('glowline-problem');
  const nothingPasted = values.kind === 'custom' && String(values.json).trim() === '';
  try {
    const layout = readLayout(new Fields(values));
    drawWiring(new LayoutView(canvas.show()[0], layout, ROOM));
    caption.text(node._('layout.caption', { leds: layout.areas.length }));
  } catch (error) {
    canvas.hide();
    if (nothingPasted) caption.text('');
    else if (error instanceof UnsetVariableError || isEnvReference(values.json))
      caption.text(node._('layout.usesEnvironment'));
    else caption.addClass('glowline-problem').text(messageOf(error));
  }
}

function showInstances(node: EditorNode): void {
  let instances = 0;
  try {
    instances = ledListsIn(parsePastedLayout(String(control(node, 'json').val()))).length;
  } catch {
    // The caption says what is wrong with the text.
  }
  rowOf(node, 'instance').toggle(instances > 1 || control(node, 'instance').val() !== '');
  $('#glowline-layout-instances').text(node._('layout.instanceHint', { instances }));
}
