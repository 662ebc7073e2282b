import { useEffect, useRef, useState } from "preact/hooks";
import { type Engine, Refusal } from "./engine";
import type { Answers, Request } from "./protocol";

export interface Asked<T> {
  value?: T;
  refusal?: Refusal;
  /** Whether this answers the present request, and not an earlier one. */
  isCurrent: boolean;
}

/**
 * The answer to a request that may change faster than it can be answered, as when a slider moves.
 * The engine is asked one thing at a time, and always the latest. `request` must be memoized.
 */
export function useAnswer<R extends Request>(engine: Engine, request: R): Asked<Answers[R["ask"]]> {
  const [answer, setAnswer] = useState<{ to?: R; value?: Answers[R["ask"]]; refusal?: Refusal }>({});
  const isAsking = useRef(false);
  useEffect(() => {
    if (isAsking.current || answer.to === request) return;
    isAsking.current = true;
    void engine
      .ask(request)
      .then(
        (value) => ({ value }),
        (error: unknown) => ({ refusal: Refusal.of(error) }),
      )
      .then((result) => {
        isAsking.current = false;
        setAnswer({ to: request, ...result });
      });
  }, [engine, request, answer]);
  return { ...answer, isCurrent: answer.to === request };
}
