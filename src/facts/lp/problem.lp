% ======== The problem in a normal form ========
% A condition is one of
%   bool(V,P)       the Boolean V is true (P = 1) or false (P = -1),
%   le(S,D,M)       D*S <= M, where D is 1 or -1,
%   eq(S,M)         S = M,
%   dif(Args,P)     the arguments all differ (P = 1), or do not (P = -1),
%   in(R,Args,P)    the arguments are a tuple of R (P = 1), or are none (P = -1).

% nt_member(C,L): clause C has the condition L.
nt_member(C,bool(V,P)) :- nt_clause(C), nt_signed(C,V,P), var(bool,V).
nt_member(C,le(S,1,M)) :- nt_clause(C), nt_signed(C,op(le,S,M),1).
nt_member(C,le(S,-1,-M-1)) :- nt_clause(C), nt_signed(C,op(le,S,M),-1).
nt_member(C,le(S,-1,-M)) :- nt_clause(C), nt_signed(C,op(ge,S,M),1).
nt_member(C,le(S,1,M-1)) :- nt_clause(C), nt_signed(C,op(ge,S,M),-1).
nt_member(C,eq(S,M))     :- nt_clause(C), nt_signed(C,op(O,S,M),P), (O,P) = (eq,1;ne,-1).
nt_member(C,le(S,D,D*M-1)) :-
    nt_clause(C), nt_signed(C,op(O,S,M),P), (O,P) = (ne,1;eq,-1), nt_sign(D).
nt_member(C,dif(Args,P)) :- nt_clause(C), nt_signed(C,global(alldifferent,Args),P).
nt_member(C,in(R,Args,P))  :- nt_clause(C), nt_signed(C,rel(R,Args),P), rel(R,_,_,supports).
nt_member(C,in(R,Args,-P)) :- nt_clause(C), nt_signed(C,rel(R,Args),P), rel(R,_,_,conflicts).
nt_sign(1;-1).

% nt_clause(C): C is a clause that may be violated.
nt_clause(C) :- nt_sound, constraint(C,_), not nt_signed(C,nt_false,-1).

% ---- Enforced and evaluated conditions ----
% An evaluated condition L derives nt_fails(L) when it is false. An enforced one has integrity
% constraints that apply when nt_needed(L) holds, which takes the solver fewer variables. A clause
% can enforce one of its conditions, its pivot, as needed when all the others fail.

% nt_heavy(C,L): L relates several variables.
nt_heavy(C,L) :- nt_member(C,L), not nt_light(L).
nt_light(bool(V,P))           :- nt_member(_C,bool(V,P)).
nt_light(le(op(mul,A,V),D,M)) :- nt_member(_C,le(op(mul,A,V),D,M)).
nt_light(eq(op(mul,A,V),M))   :- nt_member(_C,eq(op(mul,A,V),M)).
nt_light(in(R,arg(V,nil),P))  :- nt_member(_C,in(R,arg(V,nil),P)).

nt_evaluated(L) :- nt_light(L).
nt_evaluated(L) :- nt_heavy(C,L), not nt_last(C,L).
nt_evaluated(le(S,D,D*M)) :- nt_evaluated(eq(S,M)), nt_sign(D).
nt_last(C,L) :- nt_heavy(C,_), L = #max { K : nt_heavy(C,K) }.

nt_pivot(C,L) :- nt_last(C,L), not nt_evaluated(L).
nt_enforced(L) :- nt_pivot(_,L).
nt_enforced(le(S,D,D*M)) :- nt_enforced(eq(S,M)), nt_sign(D).

% nt_condition(L): L is one or the other.
nt_condition(L) :- nt_evaluated(L).
nt_condition(L) :- nt_enforced(L).

nt_needed(L) :- nt_pivot(C,L), nt_fails(K) : nt_member(C,K), K != L.
:- nt_clause(C), not nt_pivot(C,_), nt_fails(L) : nt_member(C,L).

% ---- Booleans and equations ----

{ nt_true(V) } :- nt_sound, var(bool,V).
nt_fails(bool(V,1))  :- nt_evaluated(bool(V,1)), not nt_true(V).
nt_fails(bool(V,-1)) :- nt_evaluated(bool(V,-1)), nt_true(V).

nt_fails(eq(S,M))      :- nt_evaluated(eq(S,M)), nt_sign(D), nt_fails(le(S,D,D*M)).
nt_needed(le(S,D,D*M)) :- nt_needed(eq(S,M)), nt_sign(D).

% ---- Sums and arguments ----

% nt_sum(S): some inequality is about S.
nt_sum(S) :- nt_condition(le(S,_D,_M)).
% nt_least(S,D,E): E is the least value of D*S.
nt_least(S,D,E) :-
    nt_sum(S), nt_sign(D), E = #sum { F,V : nt_addend(S,_P,A,V), nt_extent(A,V,D,F) }.
nt_extent(A,V,D,|A|*E) :- nt_product(A,V), nt_first(V,DV,E), D = DV*A/|A|.

% nt_difind(Args,V,I), nt_relind(R,Args,V,I): V is the I-th argument.
nt_difind(Args,V,I)   :- nt_condition(dif(Args,_)), nt_item(Args,I,V,_).
nt_relind(R,Args,V,I) :- nt_condition(in(R,Args,_)), nt_item(Args,I,V,_).
