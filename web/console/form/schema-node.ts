import type { ReactNode } from 'react';
import type { Schema } from '../api/schemas.ts';

/** One field of a generated form. */
export interface Control {
  readonly schema: Schema;
  /** As the hub names it in a fault: `Numbers.NumberRange[0].NumberFrom`. */
  readonly name: string;
  readonly label: string;
  readonly hint?: ReactNode;
  readonly required: boolean;
  readonly value: unknown;
  readonly onChange: (value: unknown) => void;
}

/** A page's own controls, by the field's name. One that gives `null` hides its field and keeps its value. */
export type Controls = Readonly<Record<string, (control: Control) => ReactNode>>;

/**
 * A form's words: `kind` is a label, `kind?` its hint, and `kind=mobile` an option.
 * A name may be a field's whole path or any end of it. Without words a field shows its name and its description.
 */
export type Words = Readonly<Record<string, unknown>>;
