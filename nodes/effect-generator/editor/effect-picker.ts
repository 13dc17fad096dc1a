import { normalizeName } from '../../../lib/base/names';
import type { Declaration } from '../../../lib/effects/declaration';
import type { Layout } from '../../../lib/layout/layout';
import { control, type EditorNode, rowOf } from '../../shared/editor/dialog';
import { builtInNamed } from './effect-list';
import './effect-picker.css';
import { Thumbnails } from './thumbnails';

const LIST_ID = 'glowline-picker-list';
const OPENING_KEYS = ['Enter', ' ', 'ArrowDown', 'ArrowUp', 'F4'];

interface Tile {
  readonly name: string;
  readonly element: HTMLElement;
  /** All that the search looks in: the name, the group and the summary. */
  readonly about: string;
}

/**
 * Opens in place of the drop-down of the field `effect`, and offers that field's groups and options
 * as tiles. The field keeps the value. The focus stays in the search box, whose arrow keys move.
 */
export class EffectPicker {
  private readonly select: JQuery;
  private readonly panel = $('<div id="glowline-picker">').hide();
  private readonly search = $('<input type="search" role="combobox" autocomplete="off">');
  private readonly list = $('<div role="listbox" tabindex="-1">').attr('id', LIST_ID);
  private readonly caption = $('<div class="glowline-picker-caption" aria-live="polite">');
  private tiles: Tile[] = [];
  private matches: Tile[] = [];
  private active: Tile | undefined;
  private thumbnails: Thumbnails | undefined;

  constructor(
    private readonly node: EditorNode,
    private readonly layoutFor: (effect: Declaration) => Layout,
  ) {
    this.select = control(node, 'effect')
      .on('mousedown', (event) => {
        event.preventDefault();
        if (this.thumbnails) this.leave();
        else this.open();
      })
      .on('keydown', (event) => {
        if (event.ctrlKey || event.metaKey || !OPENING_KEYS.includes(event.key)) return;
        event.preventDefault();
        this.open();
      })
      .on('change', () => this.close());
    const prompt = node._('effect.search');
    this.search
      .attr({ placeholder: prompt, 'aria-label': prompt })
      .attr({ 'aria-controls': LIST_ID, 'aria-expanded': 'true' })
      .on('input', () => this.filter())
      .on('keydown', (event) => this.onKey(event));
    this.list.on('mousedown', (event) => event.preventDefault());
    rowOf(node, 'effect').append(this.panel.append(this.search, this.list, this.caption));
  }

  /** Call when the options or the layout have changed. */
  refresh(): void {
    if (this.thumbnails) this.fill();
  }

  close(): void {
    this.thumbnails?.stop();
    this.thumbnails = undefined;
    this.list.empty();
    this.panel.hide();
  }

  private open(): void {
    this.panel.show();
    this.search.val('').trigger('focus');
    this.fill();
    this.panel[0].scrollIntoView({ block: 'nearest' });
  }

  private leave(): void {
    this.close();
    this.select.trigger('focus');
  }

  private choose({ name }: Tile): void {
    this.select.val(name).trigger('change').trigger('focus');
  }

  private fill(): void {
    this.thumbnails?.stop();
    this.thumbnails = new Thumbnails(this.layoutFor);
    this.tiles = [];
    this.list.empty();
    for (const { label, children } of this.select.find('optgroup')) {
      const group = $('<div role="group">').attr('aria-label', label).appendTo(this.list);
      $('<div class="glowline-picker-heading" aria-hidden="true">').text(label).appendTo(group);
      for (const { value } of children as HTMLCollectionOf<HTMLOptionElement>)
        group.append(this.addTile(value, label));
    }
    this.filter();
  }

  private addTile(name: string, group: string): HTMLElement {
    const builtIn = builtInNamed(name);
    // A script would need a process of its own to draw, so it only runs when it is asked to.
    const picture = (builtIn && this.thumbnails?.canvasFor(builtIn)) ?? $('<i class="fa fa-code">');
    const [element] = $('<div role="option">')
      .attr({ id: `glowline-picker-${this.tiles.length}`, title: builtIn?.summary ?? name })
      .toggleClass('glowline-chosen', name === this.select.val())
      .append($('<div class="glowline-picker-picture">').append(picture), $('<div>').text(name))
      .on('click', () => this.choose(tile));
    const tile = {
      name,
      element,
      about: normalizeName(`${name} ${group} ${builtIn?.summary ?? ''}`),
    };
    this.tiles.push(tile);
    return element;
  }

  private filter(): void {
    const typed = String(this.search.val());
    const words = typed.split(/\s+/).map(normalizeName);
    this.matches = this.tiles.filter(({ about }) => words.every((word) => about.includes(word)));
    for (const tile of this.tiles) tile.element.hidden = !this.matches.includes(tile);

    const wanted = normalizeName(typed);
    const named = (fits: (name: string) => boolean): Tile | undefined =>
      this.matches.find(({ name }) => fits(normalizeName(name)));
    const best = wanted
      ? (named((name) => name === wanted) ?? named((name) => name.includes(wanted)))
      : this.matches.find(({ name }) => name === this.select.val());
    this.activate(best ?? this.matches.at(0));
  }

  private activate(tile: Tile | undefined): void {
    this.active?.element.removeAttribute('aria-selected');
    this.active = tile;
    tile?.element.setAttribute('aria-selected', 'true');
    tile?.element.scrollIntoView({ block: 'nearest' });
    this.search.attr('aria-activedescendant', tile?.element.id ?? null);
    this.caption.text(tile?.element.title ?? this.node._('effect.noMatch'));
  }

  private onKey(event: JQuery.KeyDownEvent): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    const { active } = this;
    if (event.key === 'Escape') this.leave();
    else if (active && event.key === 'Enter') this.choose(active);
    else if (active && event.key.startsWith('Arrow')) this.activate(this.beside(active, event.key));
    else return;
    // Node-RED would take Escape to close the whole dialog.
    event.stopPropagation();
    event.preventDefault();
  }

  /** The tile to which an arrow key leads, as they lie on the screen. */
  private beside(from: Tile, key: string): Tile {
    const at = this.matches.indexOf(from);
    const isBack = key === 'ArrowLeft' || key === 'ArrowUp';
    const ahead = isBack ? this.matches.slice(0, at).reverse() : this.matches.slice(at + 1);
    if (key === 'ArrowLeft' || key === 'ArrowRight') return ahead.at(0) ?? from;

    const top = (tile: Tile): number => tile.element.offsetTop;
    const aside = (tile: Tile): number =>
      Math.abs(tile.element.offsetLeft - from.element.offsetLeft);
    const next = ahead.find((tile) => top(tile) !== top(from));
    if (!next) return from;
    return ahead.filter((tile) => top(tile) === top(next)).sort((a, b) => aside(a) - aside(b))[0];
  }
}
