import type { Language } from '../../../lib/effects/scripts/language';
import { TEMPLATES } from './script-templates';
import { SCRIPT_TYPES } from './script-types';

/** What Node-RED's code editors, Monaco and Ace, have in common. */
interface CodeEditor {
  getValue(): string;
  resize(): void;
  destroy(): void;
}

interface Declarations {
  dispose(): void;
}

interface TypeScriptService {
  readonly javascriptDefaults: { addExtraLib(text: string, uri: string): Declarations };
}

/** Later versions have the service at the top. */
interface Monaco {
  readonly typescript?: TypeScriptService;
  readonly languages: { readonly typescript?: TypeScriptService };
}

const EDITOR_ID = 'glowline-script-editor';

/** Node-RED's code editor for an effect. It fills its container, which needs a height. */
export class ScriptEditor {
  private editor: CodeEditor;
  private readonly declarations = declareScriptTypes();
  private readonly sizeWatch = new ResizeObserver(() => this.editor.resize());

  /** An empty script starts as the template. */
  constructor(
    private readonly container: HTMLElement,
    private language: Language,
    script: string,
  ) {
    this.editor = this.open(script);
    this.sizeWatch.observe(container);
  }

  get value(): string {
    return this.editor.getValue();
  }

  /** An untouched template gives way to the other language's; the user's own text stays. */
  setLanguage(language: Language): void {
    if (language === this.language) return;
    const isTemplate = this.value.replaceAll('\r\n', '\n') === TEMPLATES[this.language];
    const script = isTemplate ? '' : this.value;
    this.editor.destroy();
    this.language = language;
    this.editor = this.open(script);
  }

  destroy(): void {
    this.sizeWatch.disconnect();
    this.editor.destroy();
    // Or function nodes would be offered `hyperion` too.
    this.declarations?.dispose();
  }

  private open(script: string): CodeEditor {
    const element = $('<div class="node-text-editor">').attr('id', EDITOR_ID).css('height', '100%');
    $(this.container).empty().append(element);
    const options = {
      id: EDITOR_ID,
      mode: `ace/mode/${this.language}`,
      value: script.trim() ? script : TEMPLATES[this.language],
      stateId: false,
      focus: false,
      // The dialog is narrow.
      minimap: { enabled: false },
      stickyScroll: { enabled: false },
      wordWrap: 'on',
      lineNumbersMinChars: 3,
      globals: { hyperion: true, neopixel: true, sleep: true },
    };
    return RED.editor.createEditor(options);
  }
}

/** Undefined where Node-RED is set to use Ace, which has no completion. */
function declareScriptTypes(): Declarations | undefined {
  const { monaco } = window as { monaco?: Monaco };
  const service = monaco?.typescript ?? monaco?.languages.typescript;
  return service?.javascriptDefaults.addExtraLib(SCRIPT_TYPES, 'file://types/glowline/index.d.ts');
}
