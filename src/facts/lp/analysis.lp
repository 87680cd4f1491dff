% ======== The dedicated encoding: static analysis ========
% All of this is stratified, so the grounder evaluates it.

% 1 leaves out the values that no constraint asks about. That keeps satisfiability and the
% optimum, and loses solutions.
#const nt_drop = 0.
% A sum whose variables have up to this many combinations of values is built from subsums.
#const nt_subsums = 128.
% Otherwise, a sum of three is written out if its two smaller variables have up to this many.
#const nt_short = 20000.

% ---- How each sum is encoded ----

% nt_combinations(P,N): the variables of P have N combinations of values, if that is few.
nt_choices(op(mul,A,V),N) :- nt_product(A,V), nt_size(V,N), N <= nt_subsums.
nt_combinations(Q,N) :- nt_choices(Q,N).
nt_combinations(op(add,P,Q),N*K) :-
    nt_combinations(P,N), nt_extends(P,Q), nt_choices(Q,K), N <= nt_subsums/K.
% nt_analysed(S), nt_written(S): S is built from subsums, or written out. The rest become
% aggregates.
nt_analysed(op(add,P,Q)) :- nt_sum(op(add,P,Q)), nt_combinations(op(add,P,Q),_).
nt_written(S) :- nt_sum(S), S = op(mul,_,_).
nt_written(S) :- nt_sum(S), S = op(add,op(mul,_,_),_), not nt_analysed(S).
nt_written(S) :-
    nt_sum(S), S = op(add,op(add,op(mul,_,_),_),_), not nt_analysed(S), nt_addend(S,_P,_A,X),
    nt_addend(S,_Q,_B,Y), X < Y, nt_size(X,N), nt_size(Y,K), N <= nt_short/K.

% nt_bound(S,U): U is the greatest value of the whole sum S.
nt_bound(S,-E) :- nt_sum(S), nt_least(S,-1,E).
% nt_question(S,M): some condition turns on whether S <= M, and S may be greater.
nt_question(S,M)    :- nt_analysed(S), nt_condition(le(S,1,M)), nt_bound(S,U), M < U.
nt_question(S,-M-1) :- nt_analysed(S), nt_condition(le(S,-1,M)), nt_bound(S,U), -M-1 < U.

% ---- Shapes: sums over terms that stand for domains ----

nt_sorted(var(V)) :- nt_analysed(S), nt_addend(S,_P,_A,V).

% nt_run(V,E,L,R): E is in V's range that starts at L, and R lists the ranges before that.
nt_run(V,E,E,nil)          :- nt_analysed(S), nt_addend(S,_P,_A,V), nt_first(V,1,E).
nt_run(V,E+1,L,R)          :- nt_run(V,E,L,R), nt_next(var(V),E,E+1).
nt_run(V,F,F,range(L,E,R)) :- nt_run(V,E,L,R), nt_next(var(V),E,F), E+1 < F.

% nt_shape(P,T): T is P with a domain in place of each variable.
nt_scaled(op(mul,A,V),op(mul,A,range(L,H,R))) :- nt_product(A,V), nt_span(V,_,H), nt_run(V,H,L,R).
nt_shape(Q,U) :- nt_scaled(Q,U).
nt_shape(op(add,P,Q),op(add,T,U)) :- nt_shape(P,T), nt_inner(P,Q), nt_scaled(Q,U).
nt_inner(P,Q) :- nt_analysed(S), nt_prefix(S,op(add,P,Q)).

% nt_ends(T,L,H): the least and the greatest value of the shape T.
nt_limits(U,L,-H) :- nt_sample(U,A,V), nt_extent(A,V,1,L), nt_extent(A,V,-1,H).
nt_ends(U,L,H) :- nt_limits(U,L,H).
nt_ends(op(add,T,U),L+UL,H+UH) :- nt_ends(T,L,H), nt_shape(_,op(add,T,U)), nt_limits(U,UL,UH).
% nt_amount(U,E), nt_above(U,E,F): E is a value of the addend U, and F is the next greater one.
nt_sample(U,A,V) :- nt_scaled(_,U), U = op(mul,A,_), V = #min { X : nt_scaled(op(mul,A,X),U) }.
nt_amount(U,A*E)    :- nt_sample(U,A,V), nt_element(var(V),E).
nt_above(U,A*E,A*F) :- nt_sample(U,A,V), nt_next(var(V),E,F), A > 0.
nt_above(U,A*F,A*E) :- nt_sample(U,A,V), nt_next(var(V),E,F), A < 0.

% ---- Windows, backward ----

% A window is w(T,L,H): the outcome is open while the prefix T lies between L and H.
% nt_before(W,U,W0): the prefix of W is that of W0 and the addend U. The empty prefix has `none`.
nt_window(w(T,M,M)) :- nt_question(S,M), nt_shape(S,T), nt_ends(T,L,_), L <= M.
nt_window(W0) :- nt_before(_,_,W0), W0 != none.
nt_before(w(U,L,H),U,none) :- nt_window(w(U,L,H)), U = op(mul,_,_).
nt_before(w(op(add,T,U),L,H),U,w(T,L0,H0)) :-
    nt_window(w(op(add,T,U),L,H)), nt_ends(U,UL,UH), nt_ends(T,TL,TH), (L0,X) = (L-UH,TL;TL,L-UH),
    L0 >= X, (H0,Y) = (H-UL,TH;TH,H-UL), H0 <= Y.

% ---- Thresholds and pairs, forward ----

% nt_threshold(W,E): E is a relevant threshold in the window W.
nt_threshold(none,0).
nt_threshold(W,E) :- nt_pair(W,_,_,E).

% nt_pair(W,E1,E2,E): the previous threshold E1 and the addend's value E2 map to E. Of the values
% that keep the sum at the lower end, only the greatest is paired.
nt_pair(W,E1,E2,E1+E2) :-
    nt_before(W,U,W0), W = w(_,L,H), nt_threshold(W0,E1), nt_amount(U,E2), L < E1+E2, E1+E2 <= H.
nt_pair(W,E1,E2,L) :-
    nt_before(W,U,W0), W = w(_,L,_), nt_threshold(W0,E1), nt_above(U,E2,F), E1+E2 <= L, L < E1+F.
nt_pair(W,E1,E2,L) :-
    nt_before(W,U,W0), W = w(_,L,_), nt_threshold(W0,E1), nt_ends(U,_,E2), E1+E2 <= L.

% ---- Back to the real variables ----

% nt_uses(P,W): the prefix P is analysed in the window W.
nt_uses(S,w(T,M,M)) :- nt_question(S,M), nt_shape(S,T).
nt_uses(P,W0) :- nt_uses(op(add,P,_),W), nt_before(W,_,W0).

% nt_look(op(add,S1,S2),E1,E2,E): the pair (E1,E2) maps to the threshold E.
nt_look(op(add,P,Q),E1,E2,E) :- nt_uses(op(add,P,Q),W), nt_pair(W,E1,E2,E).
% nt_raised(P,E2,E): the value E2 of a first addend maps to the threshold E.
nt_raised(op(mul,A,V),E2,E) :- nt_uses(op(mul,A,V),W), nt_pair(W,0,E2,E).
% nt_look(op(mul,A,V),E,Sign): the value E of V matters to this addend.
nt_look(op(mul,A,V),E/A,A/|A|) :- nt_look(op(add,_,op(mul,A,V)),_,E,_).
nt_look(op(mul,A,V),E/A,A/|A|) :- nt_raised(op(mul,A,V),E,_).

% nt_order(P,E1,E2): E2 comes directly below E1, among the thresholds of all inequalities with P.
nt_level(P,E) :- nt_uses(P,W), nt_threshold(W,E).
nt_order(P,E,E-1) :- nt_level(P,E), nt_level(P,E-1).
nt_order(P,E1,E2) :-
    nt_level(P,E1), not nt_level(P,E1-1), E2 = #max { E : nt_level(P,E), E < E1 }, E2 != #inf.

% ---- The values to consider ----

% nt_kept(V): all of V's values count.
nt_kept(V) :- nt_first(V,1,_), nt_drop = 0.
nt_kept(V) :- nt_drop != 0, nt_sum(S), S = op(add,_,_), not nt_analysed(S), nt_addend(S,_P,_A,V).
nt_kept(V) :- nt_difind(_,V,_).
nt_kept(V) :- nt_cost(_,V,_).
nt_kept(V) :- nt_sound, nt_test(is(V,_)).

% nt_cut(V,K): some constraint tells the values below K from the others. One value stands for all
% that lie between two cuts.
nt_cut(V,D*K+(1-D)/2) :- nt_limit(_,V,D,K), not nt_kept(V).
nt_cut(V,E+(1+D)/2)   :- nt_look(op(mul,_,V),E,D), not nt_kept(V).
nt_cut(V,E..E+1)      :- nt_tabled(V,E).
nt_tabled(V,E) :- nt_relind(R,_,V,I), not nt_kept(V), tuple(R,_,I,E).

nt_sorted(var(V)) :- nt_first(V,1,_), nt_drop != 0.

% nt_stands(V,E,F): the value E stands for the value F.
nt_stands(V,E,E) :- nt_first(V,1,E), not nt_kept(V).
nt_stands(V,G,G) :- nt_parted(V,_,G).
nt_stands(V,E,G) :- nt_stands(V,E,F), nt_next(var(V),F,G), not nt_parted(V,F,G).
nt_parted(V,K-1,K) :- nt_cut(V,K), nt_next(var(V),K-1,K).
nt_parted(V,F,G)   :- nt_cut(V,K), nt_next(var(V),F,G), F+1 < G, F < K, K <= G.

nt_look(V,E)    :- nt_stands(V,E,E).
nt_order(V,G,E) :- nt_stands(V,E,F), nt_parted(V,F,G).
nt_lowest(V,1,E)   :- nt_first(V,1,E).
nt_lowest(V,-1,-E) :- nt_stands(V,E,H), nt_span(V,_,H).
