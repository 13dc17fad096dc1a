import { messageOf } from '../../../lib/base/errors';
import type { PreviewReport } from '../../../lib/effects/scripts/previews';
import { adminRequest } from '../../shared/editor/admin-request';
import type { EditorNode } from '../../shared/editor/dialog';

const LOOK_GAP = 50;

/** Has the runtime play a script, and shows how it is going beside the Preview button. */
export class ScriptPreview {
  private readonly note = $('#glowline-effect-note');
  /** Counts starts and stops, so that a loop knows when it is out of date. */
  private turn = 0;

  constructor(
    private readonly node: EditorNode,
    private readonly draw: (pixels: Uint8Array) => void,
  ) {}

  async play(request: Record<string, unknown>): Promise<void> {
    const turn = ++this.turn;
    const isWanted = (): boolean => turn === this.turn;
    try {
      const session = await adminRequest<{ id: string }>('post', 'effect-preview/start', request);
      while (isWanted()) {
        const report = await adminRequest<PreviewReport>('post', 'effect-preview/look', session);
        if (isWanted()) this.show(report);
        if (report.state === 'over') return;
        await new Promise((resolve) => setTimeout(resolve, LOOK_GAP));
      }
      await adminRequest('post', 'effect-preview/stop', session);
    } catch (error) {
      if (isWanted()) this.show({ state: 'over', error: messageOf(error) });
    }
  }

  stop(): void {
    this.turn++;
    this.note.removeClass('glowline-problem').text(this.node._('effect.preview.idle'));
  }

  private show({ state, pixels, error }: PreviewReport): void {
    if (pixels) this.draw(Uint8Array.from(atob(pixels), (character) => character.charCodeAt(0)));
    this.note.toggleClass('glowline-problem', error !== undefined);
    this.note.text(error ?? this.node._(`effect.preview.${state}`));
  }
}
