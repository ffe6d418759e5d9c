// Fair simulation (Henzinger, Kupferman and Rajamani, CONCUR 1997) as a game with three priorities.

import { FALSE } from "../logic/labels.js";
import { acceptingStatesOf, type Automaton } from "./automaton.js";

/** For each pair of states, 1 if it is in the set. */
type Pairs = Uint8Array;

/**
 * Whether one Büchi automaton can answer every run of another, letter by letter, and accept if that
 * does. It then has all the other's words. `onWork` learns of the pairs of edges that are looked at.
 */
export function simulatesFairly(
  follower: Automaton,
  leader: Automaton,
  onWork: (pairs: number) => void,
): boolean {
  const { labels } = leader;
  const size = follower.edges.length;
  const [leaderAccepts, followerAccepts] = [leader, follower].map(acceptingStatesOf);
  const [all, none] = [1, 0].map((value): Pairs =>
    new Uint8Array(leader.edges.length * size).fill(value),
  );

  function fixpoint(start: Pairs, step: (pairs: Pairs) => Pairs): Pairs {
    for (let pairs = start; ;) {
      const next = step(pairs);
      if (next.every((value, pair) => value === pairs[pair])) return pairs;
      pairs = next;
    }
  }

  /** Whether the follower can keep the next pair within a set. */
  function canKeep(p: number, q: number, within: Pairs): boolean {
    onWork(leader.edges[p].length * follower.edges[q].length);
    return leader.edges[p].every(({ to, label }) =>
      labels.implies(
        label,
        follower.edges[q].reduce(
          (letters, answer) =>
            within[to * size + answer.to] ? labels.or(letters, answer.label) : letters,
          FALSE,
        ),
      ),
    );
  }

  // The follower may accept for ever, and the leader only finitely often in between.
  const winning = fixpoint(all, (x) =>
    fixpoint(none, (y) =>
      fixpoint(x, (z) =>
        z.map((isIn, pair) => {
          const [p, q] = [Math.floor(pair / size), pair % size];
          return Number(
            isIn && (y[pair] || canKeep(p, q, followerAccepts[q] ? x : leaderAccepts[p] ? y : z)),
          );
        }),
      ),
    ),
  );
  return winning[0] === 1;
}
