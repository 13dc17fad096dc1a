/** A mistake in a message or a setting. Its text says what came and what is accepted. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** The text of anything that was thrown, also in another realm. */
export function messageOf(error: unknown): string {
  const hasMessage = typeof error === 'object' && error !== null && 'message' in error;
  return hasMessage && typeof error.message === 'string' ? error.message : String(error);
}
