import { useRef, type MouseEvent, type ReactNode, type Ref } from 'react';

/**
 * Around a form. A quick hub answers between the clicks of a double click, so the second would send the form again,
 * or fall on whatever the answer has moved under the pointer.
 */
export function SendOnce({ ref, children }: { ref?: Ref<HTMLDivElement>; children: ReactNode }): ReactNode {
  const sent = useRef(false);
  function dropRepeat(event: MouseEvent): void {
    if (event.detail <= 1) sent.current = (event.target as Element).closest('[type="submit"]') !== null;
    else if (sent.current) {
      event.preventDefault();
      event.stopPropagation();
    }
  }
  // Its press would also take the focus from the field that the answer faults.
  const keepFocus = (event: MouseEvent): void => void (event.detail > 1 && sent.current && event.preventDefault());
  return (
    <div ref={ref} onClickCapture={dropRepeat} onMouseDownCapture={keepFocus}>
      {children}
    </div>
  );
}
