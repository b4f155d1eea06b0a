import type { ReactNode } from 'react';

/** A line of text that takes effect on Enter, or when it is left. */
export function Entry(props: {
  label: string;
  value: string;
  className?: string;
  maxLength?: number;
  onEnter(text: string): void;
}): ReactNode {
  const { label, value, onEnter, ...rest } = props;
  return (
    <input
      key={value}
      aria-label={label}
      defaultValue={value}
      spellCheck={false}
      onKeyDown={({ key, currentTarget }) => {
        if (key === 'Escape') currentTarget.value = value;
        if (key === 'Enter' && currentTarget.value !== value) currentTarget.blur();
      }}
      onBlur={({ target }) => {
        if (target.value !== value) onEnter(target.value);
        target.value = value;
      }}
      {...rest}
    />
  );
}
