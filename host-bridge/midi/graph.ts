import { filter, map, mergeMap, type Observable, share, takeUntil } from 'rxjs';
import type { ControllerMap } from './controller-map.js';
import { channelOf, isPlayable, type MidiEvent, type MidiPort, transposed } from './event.js';
import { releaseOnEnd } from './release.js';
import { type RoutedEvent, route, type Zone } from './zones.js';

export interface Routing {
  /** 1 to 16; undefined for all. */
  channels?: readonly number[];
  transposeSemitones: number;
  zones: readonly Zone[];
}

interface MidiGraph {
  /** What each part should play. */
  routed: Observable<RoutedEvent>;
  /** All ports as one performance, for the recorder. */
  performance: Observable<MidiEvent>;
}

/** Merges ports as they come and go. When `stop` emits, all that is held is released and the graph ends. */
export function midiGraph(
  ports: Observable<MidiPort>,
  { channels, transposeSemitones, zones }: Routing,
  controllers: ControllerMap,
  frameNow: () => number,
  stop: Observable<unknown>,
): MidiGraph {
  const isWanted = ({ bytes }: MidiEvent): boolean => {
    const channel = channelOf(bytes);
    return isPlayable(bytes) && (channel === undefined || (channels?.includes(channel) ?? true));
  };
  const played = ports.pipe(
    takeUntil(stop),
    mergeMap(({ events }) =>
      events.pipe(
        takeUntil(stop),
        filter(isWanted),
        map((event) => controllers.apply(event)),
        releaseOnEnd(frameNow),
      ),
    ),
    share(),
  );
  return {
    routed: played.pipe(mergeMap((event) => route(event, zones, transposeSemitones))),
    performance: played.pipe(
      map((event) => transposed(event, transposeSemitones)),
      filter((event) => event !== undefined),
    ),
  };
}
