import { messageOf } from '../../../lib/base/errors';
import { adminRequest } from '../../shared/editor/admin-request';
import { currentValues, type EditorNode } from '../../shared/editor/dialog';
import { problem } from './findings';

let started: Promise<unknown> | undefined;

export function offerTestPattern(node: EditorNode, id: string): void {
  const result = $('#glowline-wled-test-result');
  $('#glowline-wled-test').on('click', () => {
    result.text(node._('wled.asking'));
    started = adminRequest('post', 'wled/test-pattern', { ...currentValues(node), id }).then(
      () => result.text(node._('output.testPatternHint')),
      (error: unknown) => result.empty().append(problem(messageOf(error))),
    );
  });
}

/** When the dialog closes, so that the pattern does not draw over what is deployed next. */
export function stopTestPattern(): void {
  // Should this fail, the pattern ends by itself.
  started?.then(() => adminRequest('post', 'wled/test-pattern/stop')).catch(() => undefined);
  started = undefined;
}
