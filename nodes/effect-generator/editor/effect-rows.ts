import { messageOf } from '../../../lib/base/errors';
import { type Fields, numberIn } from '../../../lib/base/fields';
import { rawArgsOf } from '../../../lib/effects/arguments';
import type { Declaration } from '../../../lib/effects/declaration';
import { EFFECT_FIELDS, OWN_SCRIPT } from '../../../lib/effects/fields';
import type { RawArgs } from '../../../lib/effects/running-effect';
import type { Language } from '../../../lib/effects/scripts/language';
import { DEFAULT_LED_COUNT, LED_COUNT, stripLayout, type Layout } from '../../../lib/layout/layout';
import { plainRowsLayout } from '../../../lib/layout/matrix';
import { savedLayout, savedLayoutFields } from '../../led-layout/editor/saved-layout';
import { adminRequest } from '../../shared/editor/admin-request';
import { buildArgumentForm } from '../../shared/editor/argument-form';
import { control, type EditorNode, rowOf, watch } from '../../shared/editor/dialog';
import type { FolderListing } from '../folder-listing';
import { builtInNamed, checkArgumentsOf, listBuiltInAndScript, listFolder } from './effect-list';
import { EffectPicker } from './effect-picker';
import './effect.css';
import { Preview } from './preview';
import { ScriptEditor } from './script-editor';
import { ScriptPreview } from './script-preview';
import { argumentsLike, withColorsAsLists } from './stored-arguments';

const CODE_WIDTH = 680;
/** What the previews assume while nothing is known. Letters need rows. */
const ASSUMED_STRIP = stripLayout(DEFAULT_LED_COUNT);
const ASSUMED_MATRIX = plainRowsLayout({ width: 32, height: 8 });

export function checkArguments(fields: Fields): void {
  checkArgumentsOf(fields.readOne(EFFECT_FIELDS, 'effect'), fields.readOne(EFFECT_FIELDS, 'args'));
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
  private chosenLayout: Layout | undefined;
  private learntLayout: Layout | undefined;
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
    this.picker = new EffectPicker(node, (effect) => this.layoutFor(effect));
    rowOf(node, 'args').append(this.problem);
    this.scriptPreview = new ScriptPreview(node, (pixels) =>
      this.preview.draw(pixels, this.layoutFor()),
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
    void layoutLearntBy(node).then((layout) => {
      if (!layout || !this.canvas[0].isConnected) return;
      this.learntLayout = layout;
      this.showLayout();
    });
  }

  showPreview(): void {
    const still = this.still?.(this.layoutFor());
    const builtIn = builtInNamed(this.effect);
    this.problem.text('');
    this.tryRow.toggle(!still && !builtIn);
    this.scriptPreview.stop();
    if (still || !builtIn) {
      this.preview.stop();
      this.preview.draw(still ?? [], this.layoutFor());
      return;
    }
    try {
      this.preview.play(builtIn, this.args ?? {}, this.layoutFor(builtIn));
    } catch (error) {
      this.preview.play(builtIn, {}, this.layoutFor(builtIn));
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

  private layoutFor(effect?: Declaration): Layout {
    const assumed = effect?.fed === 'text' ? ASSUMED_MATRIX : ASSUMED_STRIP;
    return this.chosenLayout ?? this.learntLayout ?? assumed;
  }

  private get language(): Language {
    return this.text('language') === 'python' ? 'python' : 'javascript';
  }

  /** Undefined while the field holds something other than a JSON object. */
  private get args(): RawArgs | undefined {
    return rawArgsOf(this.text('args') || {});
  }

  private showLayout(): void {
    const count = numberIn(this.text('count'), LED_COUNT);
    this.chosenLayout =
      savedLayout(this.text('layout')) ?? (count ? stripLayout(count) : undefined);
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
    const builtIn = builtInNamed(this.effect);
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
    const builtIn = builtInNamed(this.effect);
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
      layout: savedLayout(id) ? savedLayoutFields(id) : { count: this.layoutFor().areas.length },
      learntBy: this.learntLayout && !this.chosenLayout ? this.node.id : undefined,
      language: this.language,
      script: this.code?.value,
    });
  }
}

/** The shape of what the deployed node feeds, if it knows that. */
function layoutLearntBy({ id }: EditorNode): Promise<Layout | undefined> {
  return adminRequest<{ layout?: Layout }>('get', 'learnt-layout', { id }).then(
    ({ layout }) => layout,
    () => undefined,
  );
}
