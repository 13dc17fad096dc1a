import type { BoardReport } from '../../../lib/adalight/dialog-requests';
import type { FlashState } from '../../../lib/adalight/flash/progress';
import { messageOf } from '../../../lib/base/errors';
import { adminRequest } from '../../shared/editor/admin-request';
import { control, currentValues, type EditorNode } from '../../shared/editor/dialog';

const POLL_INTERVAL = 250;
const PICO_FILE = 'glowline-pico.uf2';

interface View {
  readonly kind: 'note' | 'problem' | 'busy' | 'question' | 'pico';
  readonly text?: string;
  readonly fraction?: number;
}

const part = (name: string): JQuery => $(`#glowline-adalight-${name}`);

/** The buttons that ask, test and flash the board, and what they report. */
export class BoardActions {
  private report: BoardReport | undefined;
  private view: View = { kind: 'note' };
  /** What was said or asked about one port does not hold for another. */
  private shownPath: string;
  private readonly outcome = part('outcome');

  constructor(
    private readonly node: EditorNode,
    private readonly onReport: (report: BoardReport | undefined) => void,
  ) {
    this.shownPath = this.path;
    const onClick = (name: string, action: () => Promise<void>): void =>
      void part(name).on('click', () => this.run(action));
    onClick('test', () => this.test());
    onClick('confirm', () => this.flash());
    onClick('download', () => downloadPicoFirmware());
    onClick('boot-loader', () => this.startBootLoader());
    part('flash').on('click', () => this.show({ kind: this.isPico ? 'pico' : 'question' }));
    part('new-pico').on('click', () => this.show({ kind: 'pico' }));
    part('cancel').on('click', () => this.show({ kind: 'note' }));
    control(node, 'path').on('input change', () => this.followPath());

    this.take(undefined);
    this.show(this.view);
    this.run(async () => {
      const state = await adminRequest<FlashState>('get', 'adalight/flash');
      if (state.kind === 'running') await this.follow(state);
      else if (this.isPathValid) await this.describe(this.askDeployed());
    });
  }

  /** Opens the port, and so is for one that the user has just chosen. */
  ask(): void {
    const { path } = this;
    const { baudRate, bootDelay } = currentValues(this.node);
    if (this.view.kind === 'busy') return;
    this.show({ kind: 'note', text: this.node._('test.connecting') });
    void this.describe(askBoard('post', { path, baudRate, bootDelay }));
  }

  private get path(): string {
    return String(control(this.node, 'path').val()).trim();
  }

  private get isPathValid(): boolean {
    return this.path !== '' && !control(this.node, 'path').is('.input-error');
  }

  private get isPico(): boolean {
    return this.report?.glowline?.isPico === true;
  }

  private followPath(): void {
    if (this.path === this.shownPath) return;
    this.shownPath = this.path;
    this.take(undefined);
    if (this.view.kind !== 'busy') this.show({ kind: 'note' });
  }

  private askDeployed(): Promise<BoardReport | undefined> {
    return askBoard('get', { path: this.path });
  }

  /** The user need not wait for this answer, and once they have gone on it is not shown. */
  private async describe(answer: Promise<BoardReport | undefined>): Promise<void> {
    const { view } = this;
    const isWanted = (): boolean => this.view === view && this.outcome[0].isConnected;
    try {
      const report = await answer;
      if (!report || !isWanted()) return;
      this.take(report);
      this.tell(
        report.description,
        ...report.warnings,
        report.glowline ? '' : this.node._('flash.offer'),
      );
    } catch (error) {
      if (isWanted()) this.show({ kind: 'problem', text: messageOf(error) });
    }
  }

  private async test(...news: string[]): Promise<void> {
    const { node } = this;
    this.show({ kind: 'busy', text: [...news, node._('test.connecting')].join('\n') });
    const report = await adminRequest<BoardReport>('post', 'adalight/test', currentValues(node));
    this.take(report);
    const strands = report.glowline?.values.boardStrands?.includes(',')
      ? node._('test.strands')
      : '';
    this.tell(
      ...news,
      report.description,
      ...report.warnings,
      node._('output.testPatternHint'),
      strands,
    );
  }

  private async flash(): Promise<void> {
    this.show({ kind: 'busy', text: this.node._('flash.waking'), fraction: 0 });
    const request = { path: this.path, overwrite: true };
    await this.follow(await adminRequest<FlashState>('post', 'adalight/flash', request));
  }

  private async follow(state: FlashState): Promise<void> {
    const { node } = this;
    while (state.kind === 'running') {
      this.show({ kind: 'busy', text: node._(`flash.${state.step}`), fraction: state.fraction });
      await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL));
      state = await adminRequest<FlashState>('get', 'adalight/flash');
      // The flash goes on when the dialog closes; only the asking stops.
      if (!this.outcome[0].isConnected) return;
    }
    if (state.kind === 'failed') throw new Error(state.reason);
    if (state.kind === 'none') throw new Error(node._('flash.none'));
    // A deployed device shows its own picture again, and needs no test pattern.
    const deployed = await this.askDeployed();
    if (!deployed) return this.test(node._('flash.done'));
    this.take(deployed);
    this.tell(node._('flash.done'), deployed.description);
  }

  private async startBootLoader(): Promise<void> {
    this.show({ kind: 'busy', text: this.node._('test.connecting') });
    await adminRequest('post', 'adalight/boot-loader', { path: this.path });
    this.show({ kind: 'pico', text: this.node._('pico.isDrive') });
  }

  private run(action: () => Promise<void>): void {
    action().catch((error: unknown) => this.show({ kind: 'problem', text: messageOf(error) }));
  }

  private take(report: BoardReport | undefined): void {
    this.report = report;
    if (this.outcome[0].isConnected) this.onReport(report);
  }

  private tell(...lines: string[]): void {
    this.show({ kind: 'note', text: lines.filter(Boolean).join('\n') });
  }

  private show(view: View): void {
    const { kind, text = '', fraction } = (this.view = view);
    // The ids may be those of another dialog by now.
    if (!this.outcome[0].isConnected) return;
    this.outcome.text(text).toggleClass('glowline-problem', kind === 'problem');
    part('progress')
      .toggle(fraction !== undefined)
      .prop('value', fraction ?? 0);
    part('question').toggle(kind === 'question');
    part('question-path').text(this.path);
    part('pico').toggle(kind === 'pico');
    part('boot-loader').toggle(this.isPico);
    part('new-pico').toggle(kind === 'note' && !this.report?.glowline);
    part('test')
      .add(part('flash'))
      .prop('disabled', kind === 'busy' || !this.path);
  }
}

async function askBoard(
  method: 'get' | 'post',
  values: Record<string, unknown>,
): Promise<BoardReport | undefined> {
  const reply = await adminRequest<BoardReport | object>(method, 'adalight/board', values);
  return 'description' in reply ? reply : undefined;
}

async function downloadPicoFirmware(): Promise<void> {
  const { base64 } = await adminRequest<{ base64: string }>('get', 'adalight/pico-firmware');
  const href = `data:application/octet-stream;base64,${base64}`;
  $('<a>').attr({ href, download: PICO_FILE })[0].click();
}
