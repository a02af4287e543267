import type { MouseEvent, ReactNode, Ref } from 'react';

function dropRepeat(event: MouseEvent): void {
  if (event.detail > 1 && (event.target as Element).closest('[type="submit"]')) event.preventDefault();
}

/** Around a form. A quick hub answers between the clicks of a double click, so waiting for its answer is not enough. */
export const SendOnce = ({ ref, children }: { ref?: Ref<HTMLDivElement>; children: ReactNode }): ReactNode => (
  <div ref={ref} onClickCapture={dropRepeat}>
    {children}
  </div>
);
