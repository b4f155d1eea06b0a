/** A mistake in what the user gave, or a failed device. Its message is complete without a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
