// The JavaScript face of plugin/bridge/layout.h, which says who may touch what and when.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { packageRoot } from '../../host-bridge/package-root.js';

export const Header = { frames: 0, eventWordCount: 1, flags: 2, quiet: 3 } as const;
export const Flag = { takeOver: 1, reset: 2, retiring: 4, hasTail: 8, live: 16 } as const;
/** The macros come first. */
export const Setting = { bendRange: 8, mpe: 9 } as const;

export interface Lane {
  header: Int32Array;
  settings: Float32Array;
  left: Float32Array;
  right: Float32Array;
  tailLeft: Float32Array;
  tailRight: Float32Array;
  events: Int32Array;
  engineState: Float64Array;
  appliedSettings: Float32Array;
  /** Answers the block before, and waits for another. False once the engine is no longer wanted. */
  next(): boolean;
}

interface Bridge {
  protocolVersion: number;
  controlDescriptor: number;
  openLane(index: number, generation: number): Lane;
  dieWithParent(): void;
}

export const BRIDGE_PATH: string = join(packageRoot, 'build/Release/tautline_bridge.node');

export function loadBridge(): Bridge {
  return createRequire(import.meta.url)(BRIDGE_PATH);
}
