import { createContext, useEffect, useRef, type ReactNode } from 'react';
import { common } from '../i18n/common.ts';
import { useTexts } from '../i18n/texts.ts';
import { ErrorNotice } from '../ui/states.tsx';

/** The refusal in which each field looks for its own fault. */
export const FormErrorContext = createContext<Error | null>(null);

export interface FormProps {
  /** A `useAction`, for its error and to keep it from being sent twice. */
  readonly action?: { readonly error: Error | null; readonly isPending: boolean };
  readonly onSubmit: () => void;
  /** The button's words. "Save" by default. */
  readonly submit?: string;
  readonly danger?: boolean;
  readonly onCancel?: () => void;
  /** More buttons, or a word of success, beside the first. */
  readonly beside?: ReactNode;
  /** One line of fields with the button at its end, as for a search. */
  readonly inline?: boolean;
  readonly children?: ReactNode;
}

export function Form({ action, onSubmit, submit, danger, onCancel, beside, inline, children }: FormProps): ReactNode {
  const t = useTexts(common);
  const form = useRef<HTMLFormElement>(null);
  const error = action?.error ?? null;
  useEffect(() => {
    if (error) form.current?.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }, [error]);

  return (
    <form
      ref={form}
      className={inline ? 'form inline' : 'form'}
      onSubmit={(event) => {
        event.preventDefault();
        // React would hand a dialog's event on to the form that opened it.
        event.stopPropagation();
        if (!action?.isPending) onSubmit();
      }}
    >
      <FormErrorContext value={error}>{children}</FormErrorContext>
      <ErrorNotice error={error} />
      <div className="row form-buttons">
        {/* Not disabled while it waits, which would drop the focus. */}
        <button type="submit" className={danger ? 'danger' : 'primary'} aria-busy={action?.isPending}>
          {submit ?? t.save}
        </button>
        {onCancel && (
          <button type="button" onClick={onCancel}>
            {t.cancel}
          </button>
        )}
        {beside}
      </div>
    </form>
  );
}
