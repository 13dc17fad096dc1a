import { messageOf } from '../../../lib/base/errors';
import { Fields } from '../../../lib/base/fields';
import { isRecord } from '../../../lib/base/values';
import { rawArgsOf } from '../../../lib/effects/arguments';
import { EFFECT_FIELDS } from '../../../lib/effects/fields';
import { mapEntries, MOST_ENTRIES, TURN } from '../../../lib/effects/playlist-entries';
import { control, type EditorNode } from '../../shared/editor/dialog';
import { checkArgumentsOf } from './effect-list';
import './playlist.css';

/** As it is saved, with all that was typed, be it right or wrong. */
type Entry = Record<string, unknown>;

/** Throws if a built-in effect does not take its entry's arguments. */
export function checkPlaylist(fields: Fields): void {
  mapEntries(fields.readOne(EFFECT_FIELDS, 'playlist') ?? [], ({ effect, args }) =>
    checkArgumentsOf(effect, args),
  );
}

/** The playlist as a sortable list. An entry is a copy of the effect that is set up above it. */
export class PlaylistRows {
  private readonly list = $('<ol>').appendTo('#glowline-playlist');
  private readonly problem = $('#glowline-playlist-problem');

  constructor(private readonly node: EditorNode) {
    const saved = control(node, 'playlist');
    const entries = entriesIn(saved.val() ?? '');
    // What is no list, such as ${PLAYLIST}, stays as it is, and can be edited as text.
    if (!entries) {
      saved
        .attr('type', 'text')
        .css('width', '100%')
        .on('input', () => this.check());
      this.list.remove();
      $('#glowline-playlist-add').remove();
      return;
    }
    this.list.editableList({
      addButton: false,
      removable: true,
      sortable: true,
      height: 'auto',
      addItem: (row, _, entry) => this.buildRow(row, entry as Entry),
      removeItem: (entry) => this.save(entry as Entry),
      sortItems: () => this.save(),
    });
    for (const entry of entries) this.list.editableList('addItem', entry);
    $('#glowline-playlist-add').on('click', () => this.addChosenEffect());
    this.check();
  }

  private addChosenEffect(): void {
    const [effect, args] = ['effect', 'args'].map((name) => control(this.node, name).val() ?? '');
    this.list.editableList('addItem', { effect, args: argsIn(args) });
    this.save();
  }

  private buildRow(row: JQuery, entry: Entry): void {
    const { node } = this;
    const input = (key: string, placeholder: string, read: (text: string) => unknown): JQuery => {
      const value = entry[key] ?? '';
      return $('<input type="text">')
        .addClass(`glowline-playlist-${key}`)
        .attr({ placeholder, 'aria-label': node._(`playlist.${key}`) })
        .val(typeof value === 'string' ? value : JSON.stringify(value))
        .on('input', ({ target }) => {
          entry[key] = read(String($(target).val()).trim());
          this.save();
        });
    };
    const isCounted = entry.count !== undefined;
    row
      .addClass('glowline-playlist-entry')
      .append(
        $('<span class="glowline-playlist-name">').text(String(entry.effect)),
        input('args', node._('playlist.args'), argsIn),
        input(isCounted ? 'count' : 'duration', isCounted ? '' : String(TURN.default), numberIn),
        $('<span>').text(isCounted ? '×' : 's'),
      );
  }

  /** A removed row is still there while it fades. */
  private save(removed?: Entry): void {
    const entries = this.list
      .editableList('items')
      .toArray()
      .map((row) => $(row).data('data') as Entry)
      .filter((entry) => entry !== removed);
    control(this.node, 'playlist')
      .val(entries.length > 0 ? JSON.stringify(entries) : '')
      .trigger('change');
    this.check();
  }

  private check(): void {
    const playlist = control(this.node, 'playlist').val() ?? '';
    const length = entriesIn(playlist)?.length ?? 0;
    $('#glowline-playlist').toggle(length > 0);
    $('#glowline-playlist-add').prop('disabled', length >= MOST_ENTRIES);
    try {
      checkPlaylist(new Fields({ playlist }));
      this.problem.text('');
    } catch (error) {
      this.problem.text(messageOf(error));
    }
  }
}

function entriesIn(json: string): Entry[] | undefined {
  try {
    const list: unknown = JSON.parse(json.trim() || '[]');
    if (!Array.isArray(list)) return undefined;
    return list.map((entry: unknown) => (isRecord(entry) ? entry : { effect: entry }));
  } catch {
    return undefined;
  }
}

function argsIn(text: string): unknown {
  return text === '' ? undefined : (rawArgsOf(text) ?? text);
}

function numberIn(text: string): unknown {
  return text === '' ? undefined : Number.isFinite(Number(text)) ? Number(text) : text;
}
