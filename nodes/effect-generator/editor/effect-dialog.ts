import { messageOf } from '../../../lib/base/errors';
import { numberIn } from '../../../lib/base/fields';
import { isRecord } from '../../../lib/base/values';
import { rawArgsOf } from '../../../lib/effects/arguments';
import type { RawArgs } from '../../../lib/effects/running-effect';
import type { Language } from '../../../lib/effects/scripts/language';
import { OWN_SCRIPT } from '../../../lib/effects/settings';
import { DEFAULT_LED_COUNT, stripLayout, type Layout } from '../../../lib/layout/layout';
import { COUNT } from '../../../lib/layout/read-layout';
import { savedLayout, savedLayoutFields } from '../../led-layout/editor/saved-layout';
import { control, prepareDialog, watch, type EditorNode } from '../../shared/editor/dialog';
import type { FolderListing } from '../folder-listing';
import { buildArgumentForm } from '../../shared/editor/argument-form';
import { builtInNamed, listBuiltIn, listFolder } from './effect-list';
import { Preview } from './preview';
import { ScriptEditor } from './script-editor';
import { ScriptPreview } from './script-preview';
import { argumentsLike, withColorsAsLists } from './stored-arguments';

/** What Node-RED's list of config nodes holds when none is chosen. */
const NO_LAYOUT = ['', '_ADD_'];
const CODE_WIDTH = 680;

/** Keeps the open dialog's list, form, code and preview in step with each other. */
export class EffectDialog {
  private readonly preview = new Preview($<HTMLCanvasElement>('#glowline-effect-canvas')[0]);
  private readonly scriptPreview: ScriptPreview;
  /** What was entered for each effect, so that looking at another loses nothing. */
  private readonly argsByEffect = new Map<string, string>();
  private folder: FolderListing['effects'] = [];
  private layout: Layout = stripLayout(DEFAULT_LED_COUNT);
  private effect: string;
  private code: ScriptEditor | undefined;

  constructor(private readonly node: EditorNode & { effect?: string; args?: unknown }) {
    this.scriptPreview = new ScriptPreview(node, (pixels) =>
      this.preview.draw(pixels, this.layout),
    );
    listBuiltIn(node);
    prepareDialog(node);
    // A flow written by a program may hold an object here.
    if (isRecord(node.args)) control(node, 'args').val(JSON.stringify(node.args));

    this.effect = this.text('effect');
    // A dialog takes its width from what it holds when it opens.
    if (this.effect === OWN_SCRIPT) $('#glowline-effect-code').css('min-width', CODE_WIDTH);
    this.showEffect();
    watch(node, ['layout', 'count'], () => this.showLayout());
    watch(node, ['effect'], () => this.switchEffect());
    watch(node, ['language'], () => this.code?.setLanguage(this.language));
    control(node, 'args').on('input', () => this.showForm());
    $('#glowline-effect-try button').on('click', () => this.previewScript());
    void listFolder(node).then((effects) => {
      this.folder = effects;
      if (effects.some(({ name }) => name === this.effect)) this.showForm();
    });
  }

  /** Call before Node-RED reads the fields. A template that was only looked at is not saved. */
  save(): void {
    const isInUse = this.effect === OWN_SCRIPT || this.text('script') !== '';
    if (this.code && isInUse) control(this.node, 'script').val(this.code.value);
  }

  close(): void {
    this.preview.stop();
    this.scriptPreview.stop();
    this.code?.destroy();
  }

  private text(field: string): string {
    return (control(this.node, field).val() ?? '').trim();
  }

  private get language(): Language {
    return this.text('language') === 'python' ? 'python' : 'javascript';
  }

  /** Undefined while the field holds something other than a JSON object. */
  private get args(): RawArgs | undefined {
    return rawArgsOf(this.text('args') || {});
  }

  private showLayout(): void {
    const id = this.text('layout');
    control(this.node, 'count').closest('.form-row').toggle(NO_LAYOUT.includes(id));
    const count = numberIn(this.text('count'), COUNT) ?? DEFAULT_LED_COUNT;
    this.layout = savedLayout(id) ?? stripLayout(count);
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
    $('#glowline-effect-summary').text(builtIn?.summary ?? '');
    $('#glowline-effect-try').toggle(!builtIn);
    $('#glowline-effect-script').toggle(this.effect === OWN_SCRIPT);
    if (this.effect === OWN_SCRIPT) {
      const script = control(this.node, 'script').val() ?? '';
      this.code ??= new ScriptEditor($('#glowline-effect-code')[0], this.language, script);
    }
    // The form has no place for text that is not JSON, nor for an argument that the effect lacks.
    const { args } = this;
    const formIsAll =
      builtIn && args && Object.keys(args).every((name) => Object.hasOwn(builtIn.args, name));
    $('#glowline-effect-json').toggle(!formIsAll);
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

  private showPreview(): void {
    const builtIn = builtInNamed(this.effect);
    const problem = $('#glowline-effect-json-problem').text('');
    this.scriptPreview.stop();
    if (!builtIn) {
      this.preview.stop();
      this.preview.draw([], this.layout);
      return;
    }
    try {
      this.preview.play(builtIn, this.args ?? {}, this.layout);
    } catch (error) {
      this.preview.play(builtIn, {}, this.layout);
      problem.text(messageOf(error));
    }
  }

  private previewScript(): void {
    const id = this.text('layout');
    void this.scriptPreview.play({
      effect: this.effect,
      args: this.text('args'),
      language: this.language,
      script: this.code?.value,
      layout: savedLayout(id) ? savedLayoutFields(id) : { count: this.layout.areas.length },
    });
  }
}
