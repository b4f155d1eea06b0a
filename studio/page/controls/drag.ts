import type { PointerEvent as ReactPointerEvent } from 'react';
import { endGesture } from '../state/history.js';

/** Follows the pointer from a press to its release, even outside the window.  No step of undo spans two drags. */
export function drag(
  start: ReactPointerEvent,
  onMove: (event: PointerEvent) => void,
  onEnd?: (event: PointerEvent) => void,
): void {
  if (start.button !== 0) return;
  const controller = new AbortController();
  const { signal } = controller;
  const end = (event: PointerEvent): void => {
    controller.abort();
    onEnd?.(event);
    endGesture();
  };
  endGesture();
  addEventListener('pointermove', onMove, { signal });
  addEventListener('pointerup', end, { signal });
  addEventListener('pointercancel', end, { signal });
}
