import type { paths } from '../../../client/api-types.ts';

/** Every country's routes have the shapes of the first's. A page writes `{country}` for the one that it is shown for. */
type Routes = paths & {
  [
    P in keyof paths as P extends `${infer Before}/mx/${infer After}` ? `${Before}/{country}/${After}` : never
  ]: paths[P];
};

export type Method = 'get' | 'put' | 'post' | 'patch' | 'delete';
export type PathOf<M extends Method> = {
  [P in keyof Routes]: Routes[P] extends Record<M, object> ? P : never;
}[keyof Routes];

type Operation<M extends Method, P> = P extends keyof Routes ? NonNullable<Routes[P][M]> : never;
type Json<T> = T extends { content: { 'application/json': infer J } } ? J : never;

/** A route's JSON answer, such as `Answer<'get', '/{country}/holidays'>`. */
export type Answer<M extends Method, P extends PathOf<M>> =
  Operation<M, P> extends { responses: infer R } ? Json<R[Extract<keyof R, 200 | 201 | 202>]> : never;

export type Body<M extends Method, P extends PathOf<M>> =
  Operation<M, P> extends { requestBody?: infer B } ? Json<NonNullable<B>> : never;

type ParametersOf<M extends Method, P> =
  Operation<M, P> extends { parameters: infer Q } ? Pick<Q, Extract<keyof Q, 'path' | 'query'>> : never;

export type Input<M extends Method, P extends PathOf<M>> = ParametersOf<M, P> & {
  readonly body?: Body<M, P>;
  readonly headers?: Readonly<Record<string, string>>;
};
