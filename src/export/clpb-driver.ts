/** The same for every model. Its fair `EG` is that of Emerson and Lei, on moves, since a condition may read the inputs. */
export const DRIVER = String.raw`
% The driver. The solver lists the reachable states and the moves between them; both are numbered,
% and the fixpoints of CTL work on ordered sets of those numbers.

:- dynamic state/2, initial/1, move/4, known/2.

% If X then High else Low. Where X is known, the solver need not see the other branch.
ite(X, High, Low, F) :-
    (   X == 1 -> F = High
    ;   X == 0 -> F = Low
    ;   High == Low -> F = High
    ;   F = X * High + ~X * Low
    ).

frame(step(S, I, N)) :-
    bits(StateBits, InputBits),
    compound_name_arity(S, bits, StateBits),
    compound_name_arity(I, bits, InputBits),
    compound_name_arity(N, bits, StateBits).

solve(Bits) :- term_variables(Bits, Unknown), labeling(Unknown).

% From a state, under some inputs, to the next.
step(S, I-N) :-
    frame(step(S, I, N)),
    solve(I),
    findall(Part, clause(part(Part, _), _), Parts),
    parts(Parts, step(S, I, N)).

parts([], _).
parts([Part|Parts], Step) :- part(Part, Step), parts(Parts, Step).

number_of(Trie, S, Number) :-
    (   trie_lookup(Trie, S, Number) -> true
    ;   flag(states, Number, Number + 1), trie_insert(Trie, S, Number), assertz(state(Number, S))
    ).

explore :-
    trie_new(Trie),
    frame(step(S, I, N)),
    forall((holds(init, step(S, I, N)), solve(S)), (number_of(Trie, S, K), assertz(initial(K)))),
    explore(Trie, 0).

explore(Trie, From) :-
    (   state(From, S)
    ->  forall((step(S, I-N), solve(N)),
               (number_of(Trie, N, To), flag(moves, M, M + 1), assertz(move(M, From, To, I)))),
        Next is From + 1,
        explore(Trie, Next)
    ;   true
    ).

remembered(Key, Set, Goal) :-
    (   known(Key, Set) -> true ; once(Goal), assertz(known(Key, Set)) ).

set(Element, Goal, Set) :- findall(Element, Goal, List), sort(List, Set).

all_states(States) :- set(K, state(K, _), States).
states_where(Atom, States) :- set(K, (state(K, S), holds(Atom, step(S, _, _))), States).
moves_where(Atom, Moves) :-
    remembered(moves(Atom), Moves,
        set(M, (move(M, From, To, I), state(From, S), state(To, N), holds(Atom, step(S, I, N))), Moves)).

moves_from(States, Moves) :- set(M, (member(K, States), move(M, K, _, _)), Moves).
moves_into(States, Moves) :- set(M, (member(K, States), move(M, _, K, _)), Moves).
sources(Moves, States) :- set(K, (member(M, Moves), move(M, K, _, _)), States).

% The states from which one of some moves leads to a goal: in one step, and in any number.
before(Moves, Goals, States) :-
    moves_into(Goals, Into), ord_intersection(Moves, Into, Both), sources(Both, States).
reaching(Moves, Goals, States) :- reaching(Moves, inf, Goals, Goals, States).

reaching(_, Steps, Latest, States, States) :- (Latest == [] ; Steps == 0), !.
reaching(Moves, Steps, Latest, Found, States) :-
    before(Moves, Latest, Sources),
    ord_union(Found, Sources, More, New),
    (   Steps == inf -> Left = inf ; Left is Steps - 1 ),
    reaching(Moves, Left, New, More, States).

% Those of some moves after which a path of them can go on to one of the Wanted.
leading_to(Wanted, Moves, Leading) :-
    ord_intersection(Moves, Wanted, Goals), sources(Goals, Sources),
    reaching(Moves, Sources, States),
    moves_into(States, Into), ord_intersection(Moves, Into, Leading).

just(Atom, Moves, Kept) :- moves_where(Atom, Wanted), leading_to(Wanted, Moves, Kept).
compassionate(P-Q, Moves, Kept) :-
    moves_where(P, Premises), moves_where(Q, Wanted), leading_to(Wanted, Moves, Answered),
    ord_subtract(Moves, Premises, Others), ord_union(Others, Answered, Kept).

% The greatest set of moves in which each leads on to a fair cycle.
fair_hull(Moves, Hull) :-
    findall(Atom, justice(Atom), Justice), findall(P-Q, compassion(P, Q), Compassion),
    leading_to(Moves, Moves, Endless),
    foldl(just, Justice, Endless, Just),
    foldl(compassionate, Compassion, Just, Kept),
    (   Kept == Moves -> Hull = Moves ; fair_hull(Kept, Hull) ).

fairly_within(Allowed, States) :-
    moves_from(Allowed, Moves), fair_hull(Moves, Hull), sources(Hull, Goals),
    reaching(Moves, Goals, States).

fair(Some, States) :-
    remembered(fair, Fair, (all_states(All), fairly_within(All, Fair))),
    ord_intersection(Some, Fair, States).

states(Name, States) :- remembered(Name, States, (formula(Name, F), label(F, States))).
fair_states(Name, States) :- states(Name, Some), fair(Some, States).
moves_of(Name, Moves) :- states(Name, States), moves_from(States, Moves).

label(state(Atom), States) :- states_where(Atom, States).
label(not(F), States) :- all_states(All), states(F, Some), ord_subtract(All, Some, States).
label(and(Fs), States) :- maplist(states, Fs, [First|Sets]), foldl(ord_intersection, Sets, First, States).
label(or(Fs), States) :- maplist(states, Fs, Sets), ord_union(Sets, States).
label(ex(F), States) :- fair_states(F, Goals), moves_into(Goals, Moves), sources(Moves, States).
label(eg(F), States) :- states(F, Allowed), fairly_within(Allowed, States).
label(eu(F, G), States) :- moves_of(F, Moves), fair_states(G, Goals), reaching(Moves, Goals, States).
label(eu(F, G, First, Last), States) :-
    moves_of(F, Moves), fair_states(G, Goals), Steps is Last - First,
    reaching(Moves, Steps, Goals, Goals, Window),
    length(Delays, First), foldl(delayed(Moves), Delays, Window, States).

delayed(Moves, _, Goals, States) :- before(Moves, Goals, States).

% A formula must be true in every initial state from which there is a fair path.
answer(ctl(F)) :- set(K, initial(K), Initial), fair(Initial, Starts), states(F, States), ord_subset(Starts, States).
answer(every_state(Atom)) :- all_states(All), states_where(Atom, All).
answer(every_step(Atom)) :- set(M, move(M, _, _, _), All), moves_where(Atom, Moves), Moves == All.

main :-
    explore,
    flag(states, Count, Count),
    format("states: ~d~n", [Count]),
    forall(specification(Text, Question),
           (   (   answer(Question) -> Verdict = holds ; Verdict = violated ),
               format("~w: ~w~n", [Verdict, Text])
           )).`;
