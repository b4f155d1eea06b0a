import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, KeyboardEvent, ReactNode } from 'react';
import type { LongJob } from '../state/jobs.js';

const ARROW_STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
};

export function IconButton({
  label,
  icon: Icon,
  ...rest
}: { label: string; icon: LucideIcon } & ComponentProps<'button'>): ReactNode {
  return (
    <button type="button" className="icon" aria-label={label} title={label} {...rest}>
      <Icon size={16} />
    </button>
  );
}

/** Lets the arrows move between the buttons of a group, which is then one stop for Tab. */
export function stepFocus(event: KeyboardEvent): void {
  if (!(event.key in ARROW_STEPS)) return;
  event.preventDefault();
  const buttons = [...event.currentTarget.querySelectorAll('button')];
  buttons[buttons.indexOf(event.target as HTMLButtonElement) + ARROW_STEPS[event.key]]?.focus();
}

export function Segments<Value extends string | number>(props: {
  options: [Value, string][];
  value: Value;
  onChange(value: Value): void;
}): ReactNode {
  return (
    <div className="segments">
      {props.options.map(([value, label]) => (
        <button
          key={value}
          type="button"
          aria-pressed={value === props.value}
          onClick={() => props.onChange(value)}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

/** The button that starts a job, and while it runs, its progress and a way to cancel. */
export function JobButton(props: {
  job: Pick<LongJob<'fit'>, 'progress' | 'cancel'>;
  label: string;
  disabled?: boolean;
  onClick(): void;
}): ReactNode {
  const { progress, cancel } = props.job;
  return (
    <div className="job">
      {progress && <span>{progress.stage}</span>}
      {progress && <progress aria-label={props.label} value={progress.share} />}
      <button
        type="button"
        className={progress ? 'button' : 'button primary'}
        disabled={!progress && props.disabled}
        onClick={progress ? cancel : props.onClick}
      >
        {progress ? 'Cancel' : props.label}
      </button>
    </div>
  );
}
