import { messageOf } from '../../../lib/base/errors';
import { type Fields, numberIn } from '../../../lib/base/fields';
import { rawArgsOf, readArguments } from '../../../lib/effects/arguments';
import type { Declaration } from '../../../lib/effects/declaration';
import { EFFECT_FIELDS, OWN_SCRIPT } from '../../../lib/effects/fields';
import type { RawArgs } from '../../../lib/effects/running-effect';
import type { Language } from '../../../lib/effects/scripts/language';
import { DEFAULT_LED_COUNT, stripLayout, type Layout } from '../../../lib/layout/layout';
import { LED_COUNT } from '../../../lib/layout/layout';
import { savedLayout, savedLayoutFields } from '../../led-layout/editor/saved-layout';
import { buildArgumentForm } from '../../shared/editor/argument-form';
import { control, type EditorNode, rowOf, watch } from '../../shared/editor/dialog';
import type { FolderListing } from '../folder-listing';
import { builtInNamed, listBuiltInAndScript, listFolder } from './effect-list';
import { EffectPicker } from './effect-picker';
import './effect.css';
import { Preview } from './preview';
import { ScriptEditor } from './script-editor';
import { ScriptPreview } from './script-preview';
import { argumentsLike, withColorsAsLists } from './stored-arguments';

const CODE_WIDTH = 680;

/** Throws if a built-in effect does not take the arguments. Scripts take any. */
export function checkArguments(fields: Fields): void {
  const effect = builtInNamed(fields.readOne(EFFECT_FIELDS, 'effect'));
  if (effect) readArguments(effect.name, effect.args, fields.readOne(EFFECT_FIELDS, 'args') ?? {});
}

/**
 * Keeps the list of effects, the form of arguments, the code and the preview in step, for the effect
 * node and the lamp. Their slots hold `#glowline-effect-preview`, `-arguments` and `-code`.
 */
export class EffectRows {
  private readonly canvas = $<HTMLCanvasElement>('<canvas id="glowline-effect-canvas">');
  private readonly tryRow = $('<div id="glowline-effect-try">');
  private readonly summary = $('<div class="glowline-hint">');
  private readonly problem = $('<div class="glowline-hint glowline-problem">');
  private readonly preview = new Preview(this.canvas[0]);
  private readonly picker: EffectPicker;
  private readonly scriptPreview: ScriptPreview;
  /** What was entered for each effect, so that looking at another loses nothing. */
  private readonly argsByEffect = new Map<string, string>();
  private folder: FolderListing['effects'] = [];
  private layout: Layout = stripLayout(DEFAULT_LED_COUNT);
  private effect: string;
  private code: ScriptEditor | undefined;

  constructor(
    private readonly node: EditorNode,
    /** R,G,B per LED, while the node shows something other than its effect. */
    private readonly still?: (layout: Layout) => ArrayLike<number> | undefined,
  ) {
    const button = $(
      '<button type="button" class="red-ui-button"><i class="fa fa-play"></i></button>',
    )
      .append(` ${node._('effect.try')}`)
      .on('click', () => this.previewScript());
    this.tryRow.append(button, '<span class="glowline-unit" id="glowline-effect-note"></span>');
    $('#glowline-effect-preview').append(this.canvas, this.tryRow);
    rowOf(node, 'effect').append(this.summary);
    this.picker = new EffectPicker(node, {
      layout: (): Layout => this.layout,
      builtInNamed: (name): Declaration | undefined => this.builtInNamed(name),
    });
    rowOf(node, 'args').append(this.problem);
    this.scriptPreview = new ScriptPreview(node, (pixels) =>
      this.preview.draw(pixels, this.layout),
    );

    listBuiltInAndScript(node);
    this.effect = this.text('effect');
    // A dialog takes its width from what it holds when it opens.
    if (this.effect === OWN_SCRIPT) $('#glowline-effect-code').css('min-width', CODE_WIDTH);
    this.showEffect();
    watch(node, ['language'], () => this.code?.setLanguage(this.language));
    watch(node, ['layout', 'count'], () => this.showLayout());
    watch(node, ['effect'], () => this.switchEffect());
    control(node, 'args').on('input', () => this.showForm());
    void listFolder(node).then((effects) => {
      this.folder = effects;
      this.picker.refresh();
      if (effects.some(({ name }) => name === this.effect)) this.showEffect();
    });
  }

  showPreview(): void {
    const still = this.still?.(this.layout);
    const builtIn = this.builtInNamed(this.effect);
    this.problem.text('');
    this.tryRow.toggle(!still && !builtIn);
    this.scriptPreview.stop();
    if (still || !builtIn) {
      this.preview.stop();
      this.preview.draw(still ?? [], this.layout);
      return;
    }
    try {
      this.preview.play(builtIn, this.args ?? {}, this.layout);
    } catch (error) {
      this.preview.play(builtIn, {}, this.layout);
      this.problem.text(messageOf(error));
    }
  }

  /** Call before Node-RED reads the fields. A template that was only looked at is not saved. */
  close(isSaved: boolean): void {
    const isInUse = this.effect === OWN_SCRIPT || this.text('script') !== '';
    if (this.code && isSaved && isInUse) control(this.node, 'script').val(this.code.value);
    this.code?.destroy();
    this.picker.close();
    this.preview.stop();
    this.scriptPreview.stop();
  }

  private text(field: string): string {
    return (control(this.node, field).val() ?? '').trim();
  }

  private builtInNamed(name: string): Declaration | undefined {
    return this.folder.some((effect) => effect.name === name) ? undefined : builtInNamed(name);
  }

  private get language(): Language {
    return this.text('language') === 'python' ? 'python' : 'javascript';
  }

  /** Undefined while the field holds something other than a JSON object. */
  private get args(): RawArgs | undefined {
    return rawArgsOf(this.text('args') || {});
  }

  private showLayout(): void {
    const count = numberIn(this.text('count'), LED_COUNT) ?? DEFAULT_LED_COUNT;
    this.layout = savedLayout(this.text('layout')) ?? stripLayout(count);
    this.picker.refresh();
    this.showPreview();
  }

  private switchEffect(): void {
    if (this.text('effect') === this.effect) return;
    this.argsByEffect.set(this.effect, this.text('args'));
    this.effect = this.text('effect');
    this.setArgs(this.argsByEffect.get(this.effect) ?? '');
    this.showEffect();
  }

  private setArgs(json: string): void {
    control(this.node, 'args').val(json).trigger('change');
  }

  private showEffect(): void {
    const builtIn = this.builtInNamed(this.effect);
    this.summary.text(builtIn?.summary ?? '');
    const [container] = $('#glowline-effect-code').toggle(this.effect === OWN_SCRIPT);
    if (this.effect === OWN_SCRIPT) {
      const script = control(this.node, 'script').val() ?? '';
      this.code ??= new ScriptEditor(container, this.language, script);
      $(container).closest('details').prop('open', true);
    }
    // The form has no place for text that is not JSON, nor for an argument that the effect lacks.
    const { args } = this;
    const formIsAll =
      builtIn && args && Object.keys(args).every((name) => Object.hasOwn(builtIn.args, name));
    rowOf(this.node, 'args').toggle(!formIsAll);
    this.showForm();
  }

  private showForm(): void {
    const { args } = this;
    const builtIn = this.builtInNamed(this.effect);
    const stored = this.folder.find(({ name }) => name === this.effect)?.args;
    const declared = builtIn?.args ?? argumentsLike(stored ?? {});
    const form = $('#glowline-effect-arguments').empty();
    if (args) {
      buildArgumentForm(this.node, form, declared, args, (changed) => {
        const json = JSON.stringify(builtIn ? changed : withColorsAsLists(declared, changed));
        this.setArgs(json === '{}' ? '' : json);
        if (builtIn) this.showPreview();
      });
    }
    this.showPreview();
  }

  private previewScript(): void {
    const id = this.text('layout');
    void this.scriptPreview.play({
      effect: this.effect,
      args: this.text('args'),
      layout: savedLayout(id) ? savedLayoutFields(id) : { count: this.layout.areas.length },
      language: this.language,
      script: this.code?.value,
    });
  }
}
