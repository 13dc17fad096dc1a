import { messageOf } from '../../../lib/base/errors';
import { numberIn } from '../../../lib/base/fields';
import { rawArgsOf } from '../../../lib/effects/arguments';
import { BUILT_IN } from '../../../lib/effects/catalog';
import type { Declaration } from '../../../lib/effects/declaration';
import type { RawArgs } from '../../../lib/effects/running-effect';
import { DEFAULT_LED_COUNT, stripLayout, type Layout } from '../../../lib/layout/layout';
import { COUNT } from '../../../lib/layout/read-layout';
import { savedLayout } from '../../led-layout/editor/saved-layout';
import { control, prepareDialog, watch, type EditorNode } from '../../shared/editor/dialog';
import { buildArgumentForm } from './argument-form';
import { Preview } from './preview';

/** What Node-RED's list of config nodes holds when none is chosen. */
const NO_LAYOUT = ['', '_ADD_'];

export function builtInNamed(name: unknown): Declaration | undefined {
  return BUILT_IN.find((effect) => effect.name === name);
}

/** Keeps the open dialog's list, form and preview in step with each other. */
export class EffectDialog {
  private readonly preview = new Preview($<HTMLCanvasElement>('#glowline-effect-canvas')[0]);
  /** What was entered for each effect, so that looking at another loses nothing. */
  private readonly argsByEffect = new Map<string, string>();
  private layout: Layout = stripLayout(DEFAULT_LED_COUNT);
  private effect: string;

  constructor(private readonly node: EditorNode & { effect?: string; args?: unknown }) {
    const builtIn = $('<optgroup>').attr('label', node._('effect.builtIn'));
    control(node, 'effect')
      .append(builtIn.append(BUILT_IN.map(({ name }) => new Option(name))))
      .val(node.effect ?? '');
    prepareDialog(node);
    // A flow written by a program may hold an object here.
    if (typeof node.args === 'object' && node.args)
      control(node, 'args').val(JSON.stringify(node.args));
    this.effect = this.text('effect');
    this.showEffect();
    watch(node, ['layout', 'count'], () => this.showLayout());
    watch(node, ['effect'], () => this.switchEffect());
    control(node, 'args').on('input', () => this.showEffect(true));
  }

  close(): void {
    this.preview.stop();
  }

  private text(field: string): string {
    return String(control(this.node, field).val() ?? '').trim();
  }

  /** Undefined while the field holds something other than a JSON object. */
  private get args(): RawArgs | undefined {
    return rawArgsOf(this.text('args') || {});
  }

  private showLayout(): void {
    const id = this.text('layout');
    control(this.node, 'count').closest('.form-row').toggle(NO_LAYOUT.includes(id));
    this.layout =
      savedLayout(id) ?? stripLayout(numberIn(this.text('count'), COUNT) ?? DEFAULT_LED_COUNT);
    this.showPreview();
  }

  private switchEffect(): void {
    if (this.text('effect') === this.effect) return;
    this.argsByEffect.set(this.effect, this.text('args'));
    this.effect = this.text('effect');
    control(this.node, 'args')
      .val(this.argsByEffect.get(this.effect) ?? '')
      .trigger('change');
    this.showEffect();
  }

  private showEffect(keepJson = false): void {
    const { node, args } = this;
    const effect = builtInNamed(this.effect);
    const form = $('#glowline-effect-arguments').empty();
    $('#glowline-effect-summary').text(effect?.summary ?? '');
    $('#glowline-effect-script, #glowline-effect-try').hide();

    // The form has no place for text that is not JSON, nor for an argument that the effect lacks.
    const fitsForm =
      effect && args && Object.keys(args).every((name) => Object.hasOwn(effect.args, name));
    $('#glowline-effect-json').toggle(keepJson || !fitsForm);
    if (fitsForm) {
      buildArgumentForm(node, form, effect, args, (changed) => {
        const json = Object.keys(changed).length > 0 ? JSON.stringify(changed) : '';
        control(node, 'args').val(json).trigger('change');
        this.showPreview();
      });
    }
    this.showPreview();
  }

  private showPreview(): void {
    const effect = builtInNamed(this.effect);
    const hint = $('#glowline-effect-json-hint').removeClass('glowline-problem').text('');
    if (!effect) {
      this.preview.stop();
      this.preview.draw([], this.layout);
      return;
    }
    try {
      this.preview.play(effect, this.args ?? {}, this.layout);
    } catch (error) {
      this.preview.play(effect, {}, this.layout);
      hint.addClass('glowline-problem').text(messageOf(error));
    }
  }
}
