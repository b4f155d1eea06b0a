import { useState } from 'react';
import { useStudio } from '../state/store.js';

/** Shows what was last set until the server's reading of the preset has caught up with it. */
export function usePending<Value>(value: Value): [Value, (value: Value) => void] {
  const [pending, setPending] = useState<{ value: Value }>();
  const settled = useStudio(({ work, checked }) => pending !== undefined && checked.text === work?.now.text);
  if (settled) setPending(undefined);
  return [pending && !settled ? pending.value : value, (next) => setPending({ value: next })];
}
