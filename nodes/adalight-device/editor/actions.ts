import type { FlashState } from '../../../lib/adalight/flash/progress';
import type { TestReport } from '../../../lib/adalight/test-board';
import { messageOf } from '../../../lib/base/errors';
import { adminRequest } from '../../shared/editor/admin-request';
import { control, currentValues, type EditorNode, watch } from '../../shared/editor/dialog';

const POLL_INTERVAL = 250;

type View =
  | { readonly kind: 'note' | 'problem' | 'question'; readonly text: string }
  | { readonly kind: 'busy'; readonly text: string; readonly fraction?: number };

/** The buttons that test and flash the board, and what they report. */
export function prepareActions(node: EditorNode): void {
  const part = (name: string): JQuery => $(`#glowline-adalight-${name}`);
  const [outcome, progress, question] = ['outcome', 'progress', 'question'].map(part);
  const buttons = part('test').add(part('flash'));
  const path = (): string => String(control(node, 'path').val()).trim();
  let view: View = { kind: 'note', text: '' };

  function show(next: View): void {
    view = next;
    const fraction = view.kind === 'busy' ? view.fraction : undefined;
    outcome.text(view.text).toggleClass('glowline-problem', view.kind === 'problem');
    progress.toggle(fraction !== undefined).prop('value', fraction ?? 0);
    question.toggle(view.kind === 'question');
    buttons.prop('disabled', view.kind === 'busy' || !path());
  }

  function run(action: () => Promise<void>): void {
    action().catch((error: unknown) => show({ kind: 'problem', text: messageOf(error) }));
  }

  async function test(): Promise<void> {
    show({ kind: 'busy', text: node._('test.connecting') });
    const report = await adminRequest<TestReport>('post', 'adalight/test', currentValues(node));
    const lines = [report.description, ...report.warnings, node._('output.testPatternHint')];
    show({ kind: 'note', text: lines.join('\n') });
  }

  async function flash(): Promise<void> {
    show({ kind: 'busy', text: node._('flash.waking'), fraction: 0 });
    const request = { path: path(), overwrite: true };
    await follow(await adminRequest<FlashState>('post', 'adalight/flash', request));
  }

  async function follow(state: FlashState): Promise<void> {
    // The flash goes on when the dialog closes; only the asking stops.
    while (state.kind === 'running' && outcome[0].isConnected) {
      show({ kind: 'busy', text: node._(`flash.${state.step}`), fraction: state.fraction });
      await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL));
      state = await adminRequest<FlashState>('get', 'adalight/flash');
    }
    if (state.kind === 'failed') show({ kind: 'problem', text: state.reason });
    else if (state.kind !== 'running') show({ kind: 'note', text: node._(`flash.${state.kind}`) });
  }

  part('test').on('click', () => run(test));
  part('confirm').on('click', () => run(flash));
  part('cancel').on('click', () => show({ kind: 'note', text: '' }));
  part('flash').on('click', () => {
    show({ kind: 'question', text: `${node._('flash.question')}\n${path()}` });
  });
  // What was said or asked about one port does not hold for another.
  watch(node, ['path'], () => show(view.kind === 'busy' ? view : { kind: 'note', text: '' }));
  run(async () => {
    const state = await adminRequest<FlashState>('get', 'adalight/flash');
    if (state.kind === 'running') await follow(state);
  });
}
