import type { Field, FieldSet, Row } from '../lib/base/fields';

type Entry = readonly [name: string, field: Field];

const SLOT = /<!-- ((?:in|after) \w+) -->\n/;

/**
 * Writes a dialog's rows from its fields. Hand-written markup goes where its heading says:
 * `<!-- in host -->` into that row, behind the control, and `<!-- after host -->` below the row.
 */
export class FormBuilder {
  /** Every text of the rows, for the node's message catalogue. */
  readonly messages: Record<string, string> = {};
  private readonly slots = new Map<string, string>();

  constructor(
    private readonly idPrefix: string,
    markup: string,
  ) {
    const [stray, ...parts] = markup.split(SLOT);
    if (stray.trim()) throw new Error(`This markup is in no slot: ${stray}`);
    for (let index = 0; index < parts.length; index += 2) {
      this.slots.set(parts[index], parts[index + 1]);
    }
  }

  build(fields: FieldSet): string {
    const sections = runsOf(Object.entries(fields), (field) => field.group).map((entries) => {
      const rows = runsOf(entries, (field) => field.row ?? field).map((row) => this.row(row));
      const [name, { group }] = entries[0];
      if (!group) return rows.join('');
      return `<details>${this.text('summary', `${name}Group`, group)}\n${rows.join('')}</details>\n`;
    });
    if (this.slots.size > 0) throw new Error(`No such row: ${[...this.slots.keys()].join(', ')}`);
    return sections.join('');
  }

  private row(entries: readonly Entry[]): string {
    const [name, field] = entries[0];
    const slot = (place: string): string =>
      entries.map(([each]) => this.takeSlot(`${place} ${each}`)).join('');
    if (field.control === 'hidden') return this.control(name, field) + slot('after');

    const { unit, hint } = field.row ?? field;
    return [
      '<div class="form-row glowline-field">',
      this.labelledControls(entries),
      this.text('span', `${name}Unit`, unit, 'glowline-unit'),
      slot('in'),
      this.text('div', `${name}Hint`, hint, 'glowline-hint'),
      '</div>\n',
      slot('after'),
    ].join(' ');
  }

  private labelledControls(entries: readonly Entry[]): string {
    const inOwnLabel = entries.map(
      ([name, field]) => this.control(name, field) + this.text('span', name, field.label),
    );
    const [name, field] = entries[0];
    if (field.control === 'checkbox')
      return `<label class="glowline-check">${inOwnLabel[0]}</label>`;
    if (!field.row) return `${this.label(name, name, field)} ${this.control(name, field)}`;
    const labels = inOwnLabel.map((content) => `<label>${content}</label>`).join('');
    return `${this.label(name, `${name}Row`, field.row)} <span class="glowline-side-by-side">${labels}</span>`;
  }

  private label(name: string, key: string, { label, icon = 'sliders' }: Row): string {
    const content = `<i class="fa fa-${icon}"></i> ${this.text('span', key, label)}`;
    return `<label for="${this.idPrefix}-${name}">${content}</label>`;
  }

  private control(name: string, field: Field): string {
    const id = `id="${this.idPrefix}-${name}"`;
    const placeholder = field.placeholder
      ? `data-i18n="[placeholder]${this.key(`${name}Placeholder`, field.placeholder)}"`
      : `placeholder="${String(field.default ?? '')}"`;
    // Node-RED gives its list of config nodes the width that this attribute names.
    if (field.configType) return `<input type="text" ${id} style="width: calc(100% - 130px)">`;
    switch (field.control) {
      case 'checkbox':
      case 'hidden':
        return `<input type="${field.control}" ${id}>`;
      case 'select':
        return `<select ${id}>${this.options(name, field)}</select>`;
      case 'lines':
        return `<textarea ${id} rows="7" spellcheck="false" ${placeholder}></textarea>`;
      default:
        return `<input type="text" ${id} class="glowline-${field.control ?? 'text'}" ${placeholder}>`;
    }
  }

  private options(
    name: string,
    { labels = new Map<string, string>(), placeholder }: Field,
  ): string {
    const options = placeholder ? [['', placeholder], ...labels] : [...labels];
    return options
      .map(([value, label], index) => {
        return `<option value="${value}" data-i18n="${this.key(`${name}_${index}`, label)}"></option>`;
      })
      .join('');
  }

  private text(tag: string, key: string, text: string | undefined, className?: string): string {
    if (text === undefined) return '';
    const classes = className ? ` class="${className}"` : '';
    return `<${tag}${classes} data-i18n="${this.key(key, text)}"></${tag}>`;
  }

  private key(key: string, text: string): string {
    this.messages[key] = text;
    return `field.${key}`;
  }

  private takeSlot(slot: string): string {
    const markup = this.slots.get(slot) ?? '';
    this.slots.delete(slot);
    return markup;
  }
}

/** Splits the fields wherever one's key differs from that of the one before. */
function runsOf(entries: readonly Entry[], keyOf: (field: Field) => unknown): Entry[][] {
  const runs: Entry[][] = [];
  entries.forEach((entry, index) => {
    if (index === 0 || keyOf(entry[1]) !== keyOf(entries[index - 1][1])) runs.push([]);
    runs[runs.length - 1].push(entry);
  });
  return runs;
}
