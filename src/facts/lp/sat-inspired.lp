% ======== The SAT-inspired encoding ========

% Every value counts, and no set needs sorting beyond its gaps.
nt_kept(V) :- nt_variable(V).
#defined nt_sorted/1.

% ---- Inequalities ----

% nt_long(S): S has more than three addends. It is written out with a helper.
nt_long(S) :- nt_sum(S), S = op(add,op(add,op(add,_,_),_),_).
nt_written(S) :- nt_sum(S).

% nt_cut(P): a helper integer sub(P) stands for the prefix P of a long sum.
nt_cut(P) :- nt_long(op(add,op(add,P,_),_)).
nt_cut(P) :- nt_cut(op(add,P,_)), P = op(add,_,_).

% nt_part(P,A,V): the prefix P is A*V.
nt_part(op(mul,A,V),A,V) :- nt_cut(op(add,op(mul,A,V),_)).
nt_part(P,1,sub(P))      :- nt_cut(P).

nt_element(var(sub(op(add,P,op(mul,B,Y)))),A*E+B*F) :-
    nt_cut(op(add,P,op(mul,B,Y))), nt_part(P,A,X), nt_element(var(X),E), nt_element(var(Y),F).
nt_variable(sub(P)) :- nt_cut(P).
nt_floor(sub(P),1,E)   :- nt_cut(P), E = #min { F : nt_element(var(sub(P)),F) }.
nt_floor(sub(P),-1,-E) :- nt_cut(P), E = #max { F : nt_element(var(sub(P)),F) }.

% A helper is at least and at most the sum that it stands for.
nt_short(always,0,t(|B|,Y,D*B/|B|),t(|A|,X,D*A/|A|),t(1,sub(S),-D)) :-
    nt_cut(S), S = op(add,P,op(mul,B,Y)), nt_part(P,A,X), nt_sign(D).
nt_needed(always).

nt_short(le(S,D,M),M,t(|A|,X,D*A/|A|),t(|B|,Y,D*B/|B|),t(1,sub(P),D)) :-
    nt_direct(le(S,D,M)), nt_long(S), S = op(add,op(add,P,op(mul,A,X)),op(mul,B,Y)).

% ---- Alldifferent: pairwise differences ----

% nt_apart(Args,X,Y): X comes before Y in a list that is not just those two.
nt_apart(Args,X,Y) :- nt_difind(Args,X,I), nt_difind(Args,Y,J), I < J, not nt_couple(Args,_,_).
:- nt_needed(dif(Args,1)), nt_apart(Args,X,Y), nt_value(X,E), nt_value(Y,E).

% nt_tested(Args), nt_clash(Args): it matters whether two arguments are equal, and two are.
nt_tested(Args) :- nt_evaluated(dif(Args,1)), not nt_couple(Args,_,_).
nt_tested(Args) :- nt_condition(dif(Args,-1)), not nt_couple(Args,_,_).
nt_clash(Args)  :- nt_tested(Args), nt_apart(Args,X,Y), nt_value(X,E), nt_value(Y,E).
nt_fails(dif(Args,1))  :- nt_tested(Args), nt_clash(Args).
nt_fails(dif(Args,-1)) :- nt_tested(Args), not nt_clash(Args).
:- nt_needed(dif(Args,-1)), nt_fails(dif(Args,-1)).

% ---- Tables: forbid what they exclude ----

% nt_applied(R,Args): a table of several columns is applied to Args.
nt_applied(R,Args) :- nt_condition(in(R,Args,_)), not nt_length(Args,1).

:- nt_needed(in(R,Args,-1)), nt_row(R,T), nt_value(V,E) : nt_relind(R,Args,V,I), tuple(R,T,I,E).

% nt_chosen(R,Args,T): the arguments are the tuple T.
nt_chosen(R,Args,T) :-
    nt_applied(R,Args), nt_picks(R,Args), nt_row(R,T), nt_value(V,E) : nt_relind(R,Args,V,I),
    tuple(R,T,I,E).
nt_picks(R,Args) :- nt_condition(in(R,Args,1)).
nt_picks(R,Args) :- nt_evaluated(in(R,Args,-1)).

% A value is forbidden unless one of its supports is chosen.
:- nt_needed(in(R,Args,1)), nt_relind(R,Args,V,I), nt_value(V,E),
   not nt_chosen(R,Args,T) : tuple(R,T,I,E).

nt_fails(in(R,Args,1))  :- nt_applied(R,Args), nt_evaluated(in(R,Args,1)), not nt_chosen(R,Args,_).
nt_fails(in(R,Args,-1)) :- nt_evaluated(in(R,Args,-1)), nt_chosen(R,Args,_).
