import { useQuery } from '@tanstack/react-query';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { Form, useApi, useText, useTexts } from '../../kit.ts';
import type { Draft, FormField } from '../api.ts';
import { useCountry } from '../country.tsx';
import { readRanges } from '../numbers.ts';
import { DocumentFields } from './document-fields.tsx';
import { useFaults, useRefusalText, type Faults } from './faults.ts';
import { FieldControl } from './field-control.tsx';
import { applies, holdsRanges, isAsked, quotedFrom, suggestedBy, type Entered } from './message-body.ts';
import { RejectedRanges } from './rejected-ranges.tsx';
import { SendOnce } from './send-once.tsx';
import { texts } from './texts.ts';
import { askDraft, useSending, type Subject } from './use-sending.ts';
import { VerdictNotice } from './verdict-notice.tsx';

export interface MessageFormProps extends Subject {
  /** By default the user is led to the case. */
  readonly onAccepted?: () => void;
}

// Fewer are left in view.
const FEWEST_FOLDED = 4;

/** What the user has entered, over what the hub suggests. Some suggestions follow from the first number. */
function useEntered({ type, portId, draft }: Subject): [Entered, (change: Partial<Entered>) => void, Draft['options']] {
  const [api, { profile }] = [useApi(), useCountry()];
  const { fields } = profile.forms[type]!;
  const [own, setOwn] = useState<Entered>({ values: {}, rejected: [{ text: '', code: '' }], files: {} });
  const drafted = suggestedBy(draft, fields, profile);
  const typedIn = ({ name }: FormField): string => own.values[name] ?? drafted[name] ?? '';
  const first = fields.find((field) => (field.joins ? typedIn(field) : holdsRanges(field) || field.kind === 'phone'));
  const number = first && readRanges(typedIn(first), profile).ranges[0]?.from;
  const followers = fields.filter(({ followsNumber }) => followsNumber);
  const { data: followed } = useQuery({
    queryKey: [api.scope, 'draft', type, portId, number],
    queryFn: () => askDraft(api, type, { portId, number }),
    enabled: number !== undefined && followers.length > 0,
    meta: { constant: true },
  });
  const values = { ...drafted, ...(followed && suggestedBy(followed, followers, profile)), ...own.values };
  return [
    { ...own, values },
    (change) =>
      setOwn((old) => ({
        values: { ...old.values, ...change.values },
        files: { ...old.files, ...change.files },
        rejected: change.rejected ?? old.rejected,
      })),
    {
      ...draft.options,
      ...Object.fromEntries(
        followers.flatMap(({ name }) => (followed?.options[name] ? [[name, followed.options[name]]] : [])),
      ),
    },
  ];
}

/** The form of any message, made from the profile and the hub's draft. */
export function MessageForm(props: MessageFormProps): ReactNode {
  const { type, letter, draft, onAccepted } = props;
  const [t, text, { profile, link }, [, navigate]] = [useTexts(texts), useText(), useCountry(), useLocation()];
  const form = profile.forms[type]!;
  const [[entered, enter, options], faultsOf, refusalText] = [useEntered(props), useFaults(form), useRefusalText()];
  const sending = useSending(
    props,
    onAccepted ?? (({ portId, verdict }) => navigate(`${link('ports', portId)}?${verdict}=${type}`, { replace: true })),
  );
  const [found, setFound] = useState<Faults>();
  const [wrapper, busy] = [useRef<HTMLDivElement>(null), useRef(false)];

  const verdict = sending.data;
  const refused = verdict?.reason && {
    [verdict.field ?? profile.refusals[verdict.reason] ?? '']: refusalText(verdict),
  };
  const faults: Faults = { ...found, ...refused };
  useEffect(() => {
    const faulty = found && wrapper.current?.querySelector<HTMLElement>('[aria-invalid="true"], [data-invalid="true"]');
    faulty?.closest('details')?.setAttribute('open', '');
    faulty?.focus();
  }, [wrapper, found, verdict, sending.error]);

  function send(dryRun: boolean): void {
    if (busy.current) return;
    const own = faultsOf(entered);
    sending.reset();
    setFound(own);
    if (Object.values(own).some(Boolean)) return;
    busy.current = true;
    sending.mutate({ entered, dryRun }, { onSettled: () => (busy.current = false) });
  }

  function change(part: Partial<Entered>): void {
    // A dry run's yes holds only for what it was asked.
    if (verdict && !verdict.reason) sending.reset();
    enter(part);
  }

  const check = form.dryRun && (
    <button type="button" onClick={({ currentTarget }) => currentTarget.form!.reportValidity() && send(true)}>
      {t.check}
    </button>
  );

  const controlOf = (field: FormField): ReactNode =>
    field.kind === 'rejected-ranges' ? (
      <RejectedRanges
        key={field.name}
        label={text(field.label)}
        numbers={draft.numbers ?? []}
        rows={entered.rejected}
        onChange={(rejected) => change({ rejected })}
        error={faults[field.name]}
      />
    ) : (
      <FieldControl
        key={field.name}
        field={field}
        value={entered.values[field.name] ?? ''}
        onChange={(value) => change({ values: { [field.name]: value } })}
        options={options[field.name]}
        error={faults[field.name]}
      />
    );

  const quoted = quotedFrom(letter, form);
  const asked = form.fields.filter(
    (field) => isAsked(field) && applies(field, entered.values) && !(field.name in quoted),
  );
  const spare = asked.filter(
    ({ name, required, help, when }, index) => index > 0 && !required && !help && !when && !(name in draft.values),
  );
  const folded = spare.length < FEWEST_FOLDED ? [] : spare;

  return (
    <SendOnce ref={wrapper}>
      <Form action={sending} submit={t.send} danger={form.grave} onSubmit={() => send(false)} beside={check}>
        {asked.length + form.documents.length === 0 ? (
          <p className="muted">{t.nothingToAdd}</p>
        ) : (
          <div className="fields message-fields">{asked.filter((field) => !folded.includes(field)).map(controlOf)}</div>
        )}
        {folded.length > 0 && (
          // The browser cannot show its own complaint at a field that is out of sight.
          <details onInvalid={({ currentTarget }) => (currentTarget.open = true)}>
            <summary>{t.optionalFields(folded.length)}</summary>
            <div className="fields message-fields disclosed">{folded.map(controlOf)}</div>
          </details>
        )}
        <DocumentFields
          documents={form.documents}
          values={entered.values}
          onChange={(letter, file) => change({ files: { [letter]: file } })}
          error={faults[profile.wire.documents.field]}
        />
        {verdict && <VerdictNotice verdict={verdict} dryRun={sending.variables.dryRun} />}
      </Form>
    </SendOnce>
  );
}
