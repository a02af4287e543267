import { expect, it } from 'vitest';
import * as z from 'zod';
import { messageFunctions } from '../../../../functions/mx/messages.ts';
import { transitionsOf } from '../../flow.ts';
import { MESSAGES } from '../wire/messages.ts';
import { mexicanPresentation } from './presentation.ts';

const { flows, labels, fields, forms, refusals, wire } = mexicanPresentation([]);
const unlabelled = (names: string[], labelled: object) => names.filter((name) => !labelled[name]);

it('labels every process, state, timer, signal, role and message', () => {
  const rows = flows.flatMap(({ states }) => Object.values(states));
  const inRows = (part: string) => rows.flatMap((row) => Object.keys(row[part] ?? {}));
  const wanted = {
    processes: flows.map(({ name }) => name),
    states: flows.flatMap(({ states }) => Object.keys(states)),
    timers: inRows('timers'),
    signals: inRows('signals'),
    roles: rows.flatMap(({ messages = {} }) => Object.values(messages).flatMap(({ from }) => from)),
    messages: Object.keys(MESSAGES),
    documents: Object.values(forms).flatMap(({ documents }) => documents.map(({ type }) => type)),
  };
  for (const [part, names] of Object.entries(wanted)) expect(unlabelled(names, labels[part]), part).toEqual([]);
  const events = flows.flatMap((flow) => transitionsOf(flow).map(({ event }) => event));
  expect(unlabelled(events, { ...labels.messages, ...labels.timers, ...labels.signals })).toEqual([]);
});

it.each(Object.entries(MESSAGES))('labels every field of a %s, and every choice', (_type, { body }) => {
  for (const [name, property] of Object.entries(z.toJSONSchema(body, { io: 'input' }).properties)) {
    expect(fields[name]?.label, name).toEqual({ es: expect.any(String), en: expect.any(String) });
    expect(fields[name].choices?.map(({ value }) => value).sort(), name).toEqual(property['enum']?.toSorted());
  }
});

it('has a form for each message that a participant may send, and no other', () => {
  expect(Object.keys(forms)).toEqual(messageFunctions.map(({ message }) => message.type).sort());
  for (const { message } of messageFunctions) {
    const own = forms[message.type].fields.find(({ kind }) => kind === 'sender');
    expect(own?.name, message.type).toBe(message.senderField);
  }
});

it('leaves no required field out of a form, and offers only values that the schema takes', () => {
  for (const [type, form] of Object.entries(forms)) {
    expect(form.fields.filter(({ kind, required }) => kind === 'derived' && required)).toEqual([]);
    for (const { name, choices = [] } of form.fields) {
      for (const { value, absent } of choices)
        expect(MESSAGES[type].body.shape[name].safeParse(absent ? undefined : value).success).toBe(true);
    }
  }
});

it('puts each refusal beside a field that exists', () => {
  expect(unlabelled(Object.values(refusals), { ...fields, [wire.documents.field]: true })).toEqual([]);
});
