% ======== Integers in the order encoding ========
% An encoding says whose values all count, as nt_kept(V), and chooses the values of the others.

% ---- Sorting ----
% nt_element(T,E): E is in the set T, which is var(V) for a domain or args(Args) for a union of
% them.
nt_element(var(V),L..H) :- nt_sound, nt_range(V,_,L,H).

% nt_jump(T,E1,E2): E2 comes directly above E1 in T, across a gap.
% The ends of runs are sorted in a binary tree: nt_node(T,K,N) covers those whose
% quotient by 2**K is N, and nt_extreme(T,K,N,B,E) has its least (B = 0) and greatest (B = 1).
nt_edge(T,0,E) :- nt_element(T,E), not nt_element(T,E-1).
nt_edge(T,1,E) :- nt_element(T,E), not nt_element(T,E+1).
nt_gapped(T,L,H) :-
    nt_edge(T,0,_), #count { E : nt_edge(T,0,E) } > 1, L = #min { E : nt_edge(T,0,E) },
    H = #max { E : nt_edge(T,1,E) }.
nt_height(T,0,L,H) :- nt_gapped(T,L,H).
nt_height(T,K+1,(L-(L&1))/2,(H-(H&1))/2) :- nt_height(T,K,L,H), L < H, (L,H) != (-1,0).
nt_node(T,0,E) :- nt_gapped(T,_,_), nt_edge(T,_,E).
nt_node(T,K+1,(N-(N&1))/2) :- nt_node(T,K,N), nt_height(T,K+1,_,_).
nt_extreme(T,0,E,0..1,E) :- nt_node(T,0,E).
nt_extreme(T,K+1,(N-(N&1))/2,B,E) :- nt_extreme(T,K,N,B,E), nt_height(T,K+1,_,_), N&1 = B.
nt_extreme(T,K+1,(N-(N&1))/2,B,E) :-
    nt_extreme(T,K,N,B,E), nt_height(T,K+1,_,_), not nt_node(T,K,N^1).
nt_jump(T,E1,E2) :- nt_extreme(T,K,N,1,E1), nt_edge(T,1,E1), N&1 = 0, nt_extreme(T,K,N+1,0,E2).
nt_jump(T,E1,E2) :-
    nt_height(T,K,-1,0), nt_extreme(T,K,-1,1,E1), nt_edge(T,1,E1), nt_extreme(T,K,0,0,E2).

% nt_next(T,E1,E2): E2 comes directly above E1 in T, for the sets that are asked to be sorted.
nt_next(T,E,E+1) :- nt_sorted(T), nt_element(T,E), nt_element(T,E+1).
nt_next(T,E1,E2) :- nt_sorted(T), nt_jump(T,E1,E2).

% nt_first(V,D,E): E is the least value of D*V. nt_size(V,N): V has N values.
nt_first(V,1,L)   :- nt_sound, nt_span(V,L,_).
nt_first(V,-1,-H) :- nt_sound, nt_span(V,_,H).
nt_size(V,N) :- nt_first(V,1,_), N = #count { E : nt_element(var(V),E) }.

% nt_look(V,E): E is a value of V to consider. nt_order(V,E1,E2): E2 is the one directly below E1.
nt_look(V,E)      :- nt_kept(V), nt_element(var(V),E).
nt_order(V,E+1,E) :- nt_kept(V), nt_element(var(V),E), nt_element(var(V),E+1).
nt_order(V,E2,E1) :- nt_kept(V), nt_jump(var(V),E1,E2).
% nt_lowest(V,D,E): E is the least value of D*V to consider.
nt_lowest(V,D,E) :- nt_kept(V), nt_floor(V,D,E).

% ---- Search ----

% nt_variable(V): V is an integer to find a value for.
nt_variable(V) :- nt_first(V,1,_).

% nt_less(V,E): V < E.
{ nt_less(V,E) } :- nt_variable(V), nt_order(V,E,_F), not nt_modest(V).
% A solver tries false first. To start low, it guesses the opposite.
{ nt_more(V,E) } :- nt_modest(V), nt_order(V,E,_F).
nt_less(V,E)     :- nt_modest(V), nt_order(V,E,_F), not nt_more(V,E).
:- nt_order(V,E1,E2), nt_less(V,E2), not nt_less(V,E1).

% nt_from(V,D,E): D*V >= E, where E is a value of D*V.
nt_from(V,1,E)    :- nt_variable(V), nt_look(V,E), not nt_less(V,E).
nt_from(V,-1,-E2) :- nt_order(V,E1,E2), nt_less(V,E1).
nt_from(V,-1,E)   :- nt_lowest(V,-1,E).

% nt_value(V,E): V = E.
nt_value(V,E) :- nt_from(V,1,E), nt_from(V,-1,-E).

% ---- Bounds that are not values ----
% nt_asked(V,D,K) makes nt_from(V,D,K) available for any K. Above the greatest value it is false as
% it is.

% nt_gap(V,D,L,H): D*V has no value to consider between L and H.
nt_gap(V,1,L,H)    :- nt_variable(V), nt_order(V,H,L), L+1 < H.
nt_gap(V,-1,-H,-L) :- nt_gap(V,1,L,H).
nt_wide(V,D,L,H)   :- nt_gap(V,D,L,H), L/8+1 < H/8.
nt_wide(V)         :- nt_wide(V,1,_L,_H).

% nt_rounded(V,D,K,H): the least value of D*V from K on is H.
nt_rounded(V,D,L+1..H-1,H) :- nt_gap(V,D,L,H), not nt_wide(V,D,L,H).
nt_rounded(V,D,K,H) :- nt_wide(V,D,L,H), nt_asked(V,D,K), L < K, K < H.

nt_from(V,D,K) :- nt_rounded(V,D,K,H), nt_from(V,D,H).
nt_from(V,D,K) :- nt_asked(V,D,K), nt_lowest(V,D,E), K < E.
