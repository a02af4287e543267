import { useContext, useId, useLayoutEffect, useRef, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Action } from '../api/hooks.ts';
import { Form } from '../form/form.tsx';
import { common } from '../i18n/common.ts';
import { useTexts } from '../i18n/texts.ts';
import { WaitingContext } from '../session/credentials.ts';

interface DialogProps {
  readonly title: string;
  readonly onClose: () => void;
  readonly wide?: boolean;
  readonly children: ReactNode;
}

/** Open for as long as it is rendered. It holds the focus, and gives it back. */
export function Dialog({ title, onClose, wide, children }: DialogProps): ReactNode {
  const [t, id, ref] = [useTexts(common), useId(), useRef<HTMLDialogElement>(null)];
  const waiting = useContext(WaitingContext);
  useLayoutEffect(() => {
    // It would cover the sign-in.
    if (waiting) return undefined;
    const dialog = ref.current!;
    dialog.showModal();
    dialog.querySelector<HTMLElement>('input:enabled, select:enabled, textarea:enabled')?.focus();
    return () => dialog.close();
  }, [ref, waiting]);
  return createPortal(
    <dialog
      ref={ref}
      className={wide ? 'wide' : undefined}
      aria-labelledby={id}
      onClose={({ target }) => target === ref.current && !ref.current.open && !waiting && onClose()}
    >
      <div className="stack">
        <div className="dialog-header">
          <h2 id={id}>{title}</h2>
          <button type="button" className="quiet" aria-label={t.close} onClick={onClose}>
            ✕
          </button>
        </div>
        {children}
      </div>
    </dialog>,
    document.body,
  );
}

interface ConfirmProps extends DialogProps {
  /** The button's words: a verb. */
  readonly confirm: string;
  readonly danger?: boolean;
  readonly action: Action;
}

/** Says what will happen, runs the action if the user agrees, and closes when that has worked. */
export function Confirm({ confirm, danger, action, children, ...dialog }: ConfirmProps): ReactNode {
  function close(): void {
    action.reset();
    dialog.onClose();
  }
  return (
    <Dialog {...dialog} onClose={close}>
      <Form
        action={action}
        submit={confirm}
        danger={danger}
        onSubmit={() => action.mutate(undefined, { onSuccess: close })}
        onCancel={close}
      >
        {children}
      </Form>
    </Dialog>
  );
}
