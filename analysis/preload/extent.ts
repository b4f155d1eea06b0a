// How far along a load path to go.
import { dot } from '../algebra/vectors.js';
import type { Path, PathEvent, PathPoint, Target } from '../continuation/path.js';
import type { Loading } from './loading.js';

interface Range {
  toLoad?: number;
  toDeflectionMetres?: number;
  loads?: number[];
  deflectionsMetres?: number[];
}

/** With no end given, a path ends on passing any of these. */
const SNAP_LOADS = 1.5;
const STIFFENING = 4;
const SIZE_SHARE = 0.5;
/** For a model that holds only for small slopes, unless it is softening towards a snap. */
const SHALLOW_SIZE_SHARE = 0.04;

export const loadAt = ({ load, loadOffset }: Loading, point: Float64Array): number =>
  dot(load, point) + loadOffset;

export class Extent {
  readonly targets: Target[];
  private readonly listedCount: number;
  private readonly bounded: boolean;
  private readonly sizeMetres: number;

  constructor(
    private readonly loading: Loading,
    { toLoad, toDeflectionMetres, loads = [], deflectionsMetres = [] }: Range,
    private readonly shallow: boolean,
  ) {
    const { model, load, loadOffset, deflection, planned } = loading;
    const atLoad = (value: number): Target => ({ of: load, value: value - loadOffset, name: 'listed' });
    const atDeflection = (value: number): Target => ({ of: deflection, value, name: 'listed' });
    const listed = [...loads.map(atLoad), ...deflectionsMetres.map(atDeflection)];
    const ends = [
      ...(toLoad === undefined ? [] : [atLoad(toLoad)]),
      ...(toDeflectionMetres === undefined ? [] : [atDeflection(toDeflectionMetres)]),
    ];
    if (planned && ends.length + listed.length === 0) ends.push({ of: model.size, value: 1 });
    this.targets = [...listed, ...ends.map((end) => ({ ...end, name: 'end', stop: true }))];
    this.listedCount = listed.length;
    this.bounded = ends.length > 0;
    const spans = model.places[0].map((_, way) => {
      const values = model.places.map((place) => place[way]);
      return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
    });
    this.sizeMetres = Math.max(...spans);
  }

  /** The points that are wanted, if the path has come far enough to tell. */
  wanted({ points, events }: Path): PathPoint[] | undefined {
    const { loading } = this;
    const { size } = loading.model;
    const [start] = points;
    const moved = (point: Float64Array): number =>
      Math.abs(dot(loading.deflection, point) - dot(loading.deflection, start.point));
    const indexOf = (event?: PathPoint): number =>
      event ? points.findIndex(({ point }) => point === event.point) : Number.POSITIVE_INFINITY;
    // Nothing that is elastic deflects by twice its size, so an end that lies beyond will never come.
    const absurd = points.findIndex(({ point }) => moved(point) > 2 * this.sizeMetres);
    if (absurd >= 0) return points.slice(0, absurd + 1);
    if (this.bounded) return undefined;

    const firsts = Array.from({ length: this.listedCount }, (_, listed) =>
      indexOf(events.find(({ kind, index }) => kind === 'target' && index === listed)),
    );
    if (firsts.length > 0) {
      const last = Math.max(...firsts);
      return Number.isFinite(last) ? points.slice(0, last + 1) : undefined;
    }
    const snap = events.find(({ kind }) => kind === 'limit');
    const compliance = Math.abs(dot(loading.deflection, start.tangent) / start.tangent[size]);
    const snapIndex = indexOf(snap);
    const last = points.findIndex(({ point }, index) => {
      if (moved(point) > SIZE_SHARE * this.sizeMetres) return true;
      if (snap && index > snapIndex) return point[size] > SNAP_LOADS * snap.point[size];
      const far = this.shallow && moved(point) > SHALLOW_SIZE_SHARE * this.sizeMetres;
      return point[size] * compliance > (far ? 0.99 : STIFFENING) * moved(point);
    });
    return last < 0 ? undefined : points.slice(0, last + 1);
  }

  /** In words, the listed values that the points do not meet, or the ends if they meet none. */
  missed(points: Partial<PathEvent>[]): string[] {
    const { loading, targets } = this;
    const met = points.filter(({ kind }) => kind === 'target');
    const ended = met.some(({ name }) => name === 'end');
    return targets
      .filter(({ stop }, at) => (stop ? !ended : !met.some(({ index }) => index === at)))
      .map(({ of, value }) => {
        if (of === loading.load) return `${value + loading.loadOffset} ${loading.unit}`;
        return of === loading.deflection ? `${value} m` : 'the whole of its loads';
      });
  }

  /** A guess at the share of the way that a path has come. */
  share({ points, steps }: Path): number {
    const { point } = points[points.length - 1];
    const shares = this.targets
      .filter(({ stop }) => stop)
      .map(
        ({ of, value }) => (of instanceof Float64Array ? dot(of, point) : point[point.length - 1]) / value,
      );
    return Math.min(Math.max(steps.length / (steps.length + 10), ...shares.filter(Number.isFinite)), 0.95);
  }
}
