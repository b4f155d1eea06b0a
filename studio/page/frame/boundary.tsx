import { Component, type ReactNode } from 'react';

/** Keeps a view that fails from taking the page, and with it the way to save, along. */
export class Boundary extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError({ message }: Error): { failure: string } {
    return { failure: message };
  }

  override render(): ReactNode {
    const { failure } = this.state;
    if (failure === undefined) return this.props.children;
    return (
      <p className="empty">
        This view has failed: {failure}. Your work is safe, and the Text view still shows it.
      </p>
    );
  }
}
