import type { paths } from './api-types.ts';

type Method = 'get' | 'put' | 'post' | 'patch' | 'delete';

/** A method and a path, such as `GET /mx/ports/{PortID}`. */
export type Route = {
  [P in keyof paths]: { [M in Method]: undefined extends paths[P][M] ? never : `${Uppercase<M>} ${P}` }[Method];
}[keyof paths];

type OperationOf<R extends Route> = R extends `${infer M} ${infer P extends keyof paths}`
  ? paths[P][Lowercase<M> & Method]
  : never;

type ContentOf<T> = T extends { content: infer C }
  ? C extends { 'application/json': infer Json }
    ? Json
    : C[keyof C]
  : never;

/** What a route takes: `BodyOf<'POST /mx/messages/1001'>`. */
export type BodyOf<R extends Route> = OperationOf<R> extends { requestBody?: infer B } ? ContentOf<B> : never;

/** What it gives when it succeeds: `AnswerOf<'GET /mx/ports/{PortID}'>`. */
export type AnswerOf<R extends Route> =
  OperationOf<R> extends { responses: infer A } ? ContentOf<A[keyof A & (200 | 201 | 202)]> : never;
