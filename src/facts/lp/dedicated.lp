% ======== The dedicated encoding: inequalities ========

% ---- Subsums ----

% nt_leq(S,E): the addend or subsum S is at most E.
nt_asked(V,-D,-D*E) :- nt_look(op(mul,_,V),E,D).
nt_leq(op(mul,A,V),A*E) :- nt_look(op(mul,A,V),E,D), nt_from(V,-D,-D*E).
nt_leq(P,E) :- nt_raised(P,E2,E), E2 < E, nt_leq(P,E2).
nt_leq(op(add,P,Q),E) :- nt_look(op(add,P,Q),E1,E2,E), nt_leq(P,E1), nt_leq(Q,E2).
nt_leq(op(add,P,Q),E1) :- nt_order(op(add,P,Q),E1,E2), nt_leq(op(add,P,Q),E2).

nt_fails(le(S,1,M))  :- nt_question(S,M), nt_condition(le(S,1,M)), not nt_leq(S,M).
nt_fails(le(S,-1,M)) :- nt_analysed(S), nt_condition(le(S,-1,M)), nt_leq(S,-M-1).
nt_fails(le(S,-1,M)) :- nt_analysed(S), nt_condition(le(S,-1,M)), nt_bound(S,U), U <= -M-1.

% ---- Aggregates ----

% nt_weighed(S,D): D*S is added up by the solver, from the steps between its variables' values.
nt_weighed(S,D) :- nt_condition(le(S,D,_)), not nt_analysed(S), not nt_written(S).
% nt_weight(S,D,W,V,DV,E): D*S grows by W when DV*V reaches E.
nt_weight(S,D,|A|*(E1-E2),V,1,E1) :-
    nt_weighed(S,D), nt_addend(S,_P,A,V), D*A > 0, nt_order(V,E1,E2).
nt_weight(S,D,|A|*(E1-E2),V,-1,-E2) :-
    nt_weighed(S,D), nt_addend(S,_P,A,V), D*A < 0, nt_order(V,E1,E2).

nt_fails(le(S,D,M)) :-
    nt_weighed(S,D), nt_condition(le(S,D,M)), nt_least(S,D,L),
    #sum { W,V,E : nt_weight(S,D,W,V,DV,E), nt_from(V,DV,E) } > M-L.

% An enforced condition with no integrity constraints of its own is evaluated after all.
:- nt_needed(L), nt_fails(L).

% ---- Values ----

% This follows from the order encoding, but has the solver reason about values as well as bounds.
:- nt_size(V,N), 2 < N, N <= 64, not nt_value(V,E) : nt_look(V,E).
