// One field at full size: its curve, and what moves it.
import type { ReactNode } from 'react';
import {
  curveOf,
  curveValue,
  type Field,
  interpolate,
  type Points,
  tidy,
  valueAtKey,
} from '../../shared/fields.js';
import { type Axis, CurveEditor } from '../controls/curve-editor.js';
import { rangeText, scaleOfField, useField } from '../controls/field-control.js';
import { keyName, quantity, scaleOf } from '../music.js';
import { rangeOf, useStudio } from '../state/store.js';
import { Mappings } from './mappings.js';

type Props = { part: string; field: Field };

const HERTZ: Axis = {
  ...scaleOf(20, 20000),
  tidy: (hertz) => Math.round(Number(hertz.toPrecision(3))),
  text: (hertz) => quantity(hertz, 'Hz'),
};
const DECIBELS: Axis = {
  ...scaleOf(-100, 40),
  tidy: (level) => Math.round(10 * level) / 10,
  text: (level) => quantity(level, 'dB'),
};

export function ParameterDetail({ part, field }: Props): ReactNode {
  const [value, set] = useField(field, ['parts', part, field.name]);
  const key = useStudio((state) => state.key);
  const range = rangeOf(useStudio((state) => state.data));
  const points = curveOf(value) ?? [...new Set(range)].map((at): [number, number] => [at, value as number]);
  const low = Math.min(range[0], points[0][0]);
  const high = Math.max(range[1], points[points.length - 1][0], low + 1);
  const keys: Axis = {
    shareOf: (at) => Math.min(Math.max((at - low) / (high - low), 0), 1),
    valueAt: (share) => low + Math.min(Math.max(share, 0), 1) * (high - low),
    tidy: (at) => Math.min(Math.max(Math.round(at), 0), 127),
    text: keyName,
  };
  return (
    <section className="panel detail" aria-label={`${field.label} in detail`}>
      <div className="heading">
        <h2>{field.label}</h2>
        <small>{rangeText(field)}</small>
        {curveOf(value) && (
          <button
            type="button"
            className="chip"
            onClick={() => set(tidy(field, valueAtKey(field, value, key)))}
          >
            Flatten
          </button>
        )}
      </div>
      <div className="scroll">
        <p>{field.help}</p>
        <CurveEditor
          label={`${field.label} over the keys`}
          points={points}
          x={keys}
          y={{
            ...scaleOfField(field),
            tidy: (at) => tidy(field, at),
            text: (at) => quantity(at, field.unit),
          }}
          ticks={Array.from({ length: 11 }, (_, octave) => 12 * octave).filter(
            (at) => at >= low && at <= high,
          )}
          marker={key}
          valueAt={(curve, at) => interpolate(curve, at, field.min >= 0)}
          onChange={(curve) => set(curveValue(curve))}
        />
        <Mappings target={`${part}.${field.name}`} />
      </div>
    </section>
  );
}

export function ResponseDetail({ part, field }: Props): ReactNode {
  const [value, set] = useField(field, ['parts', part, field.name]);
  const inOctaves = (points: Points): Points => points.map(([hertz, level]) => [Math.log2(hertz), level]);
  return (
    <section className="panel detail" aria-label={`${field.label} in detail`}>
      <div className="heading">
        <h2>{field.label}</h2>
      </div>
      <div className="scroll">
        <p>How strongly it sounds each frequency. Drag a point, or double-click to add one.</p>
        <CurveEditor
          label={field.label}
          points={value as Points}
          x={HERTZ}
          y={DECIBELS}
          ticks={[100, 1000, 10000]}
          valueAt={(points, hertz) => interpolate(inOctaves(points), Math.log2(hertz), false)}
          onChange={set}
        />
      </div>
    </section>
  );
}
