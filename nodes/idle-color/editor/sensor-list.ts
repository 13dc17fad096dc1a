import { messageOf } from '../../../lib/base/errors';
import type { Heard, Hearing } from '../../../lib/idle/sensors/heard';
import { formatRoles, parseRoles, type Role, ROLES } from '../../../lib/idle/sensors/role-list';
import { adminRequest } from '../../shared/editor/admin-request';
import { control, type EditorNode } from '../../shared/editor/dialog';
import './sensor-list.css';

const REFRESH_TIME = 1000;

/** Lists what the deployed node hears, for as long as its dialog is open. */
export function showSensorList(node: EditorNode): void {
  const container = $('#glowline-heard');
  if (control(node, 'presence').is(':checked')) container.closest('details').prop('open', true);
  void new SensorList(node, container).keepCurrent();
}

/** Names and values come from devices, so they are only ever set as text. */
class SensorList {
  private readonly explanation = $('<div class="glowline-heard-why" aria-live="polite">');
  private readonly list = $('<ul>');
  private readonly rows = new Map<string, JQuery>();
  /** Undefined if the field holds a variable or a mistake, which a click must not overwrite. */
  private readonly roles: Map<string, Role> | undefined;
  private hearings: Hearing[] = [];

  constructor(
    private readonly node: EditorNode,
    private readonly container: JQuery,
  ) {
    container.append(this.explanation, this.list);
    const field = control(node, 'sensors');
    try {
      this.roles = new Map(parseRoles(field.val() || []));
    } catch {
      field.attr('type', 'text').appendTo(container);
    }
    this.draw();
  }

  async keepCurrent(): Promise<void> {
    while (this.container[0].isConnected) {
      try {
        const { id } = this.node;
        this.hearings = await adminRequest<Hearing[]>('get', 'idle-color/heard', { id });
        this.explain();
        this.draw();
      } catch (error) {
        this.explanation.text(messageOf(error));
      }
      await new Promise((resolve) => setTimeout(resolve, REFRESH_TIME));
    }
  }

  private explain(): void {
    const lines = this.hearings.map((one) => this.ofInstance(one, one.explanation));
    if (lines.length === 0) lines.push(this.node._('heard.notDeployed'));
    else if (this.names().length === 0) lines.push(this.node._('heard.nothingYet'));
    const text = lines.join('\n');
    if (this.explanation.text() !== text) this.explanation.text(text);
  }

  private names(): string[] {
    const heard = this.hearings.flatMap((one) => one.heard.map(({ name }) => name));
    const unheard = [...(this.roles?.keys() ?? [])].filter((name) => !heard.includes(name));
    return [...new Set([...unheard, ...heard])];
  }

  private draw(): void {
    const names = this.names();
    // No row moves from under the pointer or the focus, or a click would hit another sensor.
    const mayMove = !this.list.is(':hover, :focus-within');
    for (const [name, row] of this.rows) {
      if (!mayMove || names.includes(name)) continue;
      row.remove();
      this.rows.delete(name);
    }
    for (const [index, name] of names.entries()) {
      const row = this.rows.get(name) ?? this.addRow(name);
      if (mayMove && row.index() !== index) this.list.children().eq(index).before(row);
      row.find('.glowline-heard-said').text(this.saidBy(name));
    }
  }

  private addRow(name: string): JQuery {
    const row = $('<li>').append(
      $('<div class="glowline-heard-name">').text(name || this.node._('heard.noTopic')),
      $('<div class="glowline-heard-said">'),
    );
    if (this.roles) row.append(this.roleButtons(name, this.roles));
    this.rows.set(name, row.appendTo(this.list));
    return row;
  }

  private roleButtons(name: string, roles: Map<string, Role>): JQuery {
    const choices = [undefined, ...ROLES];
    const markChosen = (): void => {
      for (const [index, role] of choices.entries()) {
        const isChosen = roles.get(name) === role;
        buttons[index].toggleClass('selected', isChosen).attr('aria-pressed', String(isChosen));
      }
    };
    const buttons = choices.map((role) =>
      $('<button type="button" class="red-ui-button red-ui-button-small toggle">')
        .text(this.node._(`heard.role.${role ?? 'auto'}`))
        .attr('title', this.node._(`heard.roleHint.${role ?? 'auto'}`))
        .on('click', () => {
          if (role) roles.set(name, role);
          else roles.delete(name);
          control(this.node, 'sensors').val(formatRoles(roles)).trigger('change');
          markChosen();
        }),
    );
    markChosen();
    return $('<span class="button-group">').append(buttons);
  }

  private saidBy(name: string): string {
    const lines = this.hearings.flatMap((hearing) => {
      const said = hearing.heard.find((one) => one.name === name)?.said ?? [];
      return said.map((one) => this.ofInstance(hearing, this.inWords(one)));
    });
    return lines.join('\n') || this.node._('heard.notHeard');
  }

  private inWords({ readAs, value, age }: Heard['said'][number]): string {
    const [unit, seconds] = age < 120 ? ['s', 1] : age < 7200 ? ['min', 60] : ['h', 3600];
    const ago = this.node._('heard.ago', { time: `${Math.floor(age / seconds)} ${unit}` });
    return `${this.node._(`heard.readAs.${readAs}`)}, ${ago}: ${value}`;
  }

  private ofInstance(hearing: Hearing, text: string): string {
    if (this.hearings.length === 1) return text;
    return `${hearing.instance || this.hearings.indexOf(hearing) + 1}: ${text}`;
  }
}
