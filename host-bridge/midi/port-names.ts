/** ALSA's loop-back port, under its own name or a JACK bridge's. What is sent to it often comes directly too. */
export function isLoopBack(name: string): boolean {
  return /midi[ -]through/i.test(name);
}

export function matchesAny(name: string, filters: readonly string[]): boolean {
  return filters.some((text) => name.toLowerCase().includes(text.toLowerCase()));
}
