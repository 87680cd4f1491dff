% ======== Inequalities of up to three addends, directly on the order encoding ========
% nt_short(L,M,T1), nt_short(L,M,T1,T2) and nt_short(L,M,T1,T2,T3) say that L is false if the terms
% add up to more than M. A term t(A,V,D) is A*D*V, where A is positive. Each value of the other
% terms leaves the last one a bound, so the variable with the most values goes last.

% nt_direct(L): the inequality L is written out. To evaluate it, guess whether it fails, and then
% enforce either it or its opposite.
nt_guessed(le(S,D,M)) :- nt_evaluated(le(S,D,M)), nt_written(S), S = op(add,_P,_Q).
nt_direct(le(S,D,M))     :- nt_condition(le(S,D,M)), nt_written(S).
nt_direct(le(S,-D,-M-1)) :- nt_guessed(le(S,D,M)).

{ nt_holds(L) } :- nt_guessed(L).
nt_fails(L)  :- nt_guessed(L), not nt_holds(L).
nt_needed(L) :- nt_holds(L).
nt_needed(le(S,-D,-M-1)) :- nt_guessed(le(S,D,M)), nt_fails(le(S,D,M)).

% nt_term(S,D,N,T): T is an addend of D*S, and its variable has N values.
nt_term(S,D,N,t(|A|,V,D*A/|A|)) :- nt_direct(le(S,D,_M)), nt_addend(S,_P,A,V), nt_size(V,N).

nt_short(le(op(mul,A,V),D,M),M,t(|A|,V,D*A/|A|)) :- nt_direct(le(op(mul,A,V),D,M)).
nt_short(le(S,D,M),M,T1,T2) :-
    nt_direct(le(S,D,M)), S = op(add,op(mul,_,_),_), nt_term(S,D,N1,T1), nt_term(S,D,N2,T2),
    (N1,T1) < (N2,T2).
nt_short(le(S,D,M),M,T1,T2,T3) :-
    nt_direct(le(S,D,M)), S = op(add,op(add,op(mul,_,_),_),_), nt_term(S,D,N1,T1),
    nt_term(S,D,N2,T2), nt_term(S,D,N3,T3), (N1,T1) < (N2,T2), (N2,T2) < (N3,T3).

% The other terms may exceed the bound while the last is at its least.
nt_short(L,M-C*E,T1,T2) :- nt_short(L,M,T1,T2,t(C,Z,D)), nt_floor(Z,D,E).
nt_short(L,M-B*E,T1)    :- nt_short(L,M,T1,t(B,Y,D)), nt_floor(Y,D,E).

% nt_floor(V,D,E): E is the least value of D*V.
nt_floor(V,D,E) :- nt_first(V,D,E).
% nt_step(V,D,E): E is a value of D*V, which is not a last term. Given nt_look/2 in its place,
% gringo would join the rules below in an order that takes cubic time.
nt_stepped(X,D) :- nt_short(_L,_M,t(_A,X,D),_T).
nt_stepped(Y,D) :- nt_short(_L,_M,_T,t(_B,Y,D),_U).
nt_step(V,D,D*E) :- nt_stepped(V,D), nt_look(V,E).

% ---- One addend ----

% nt_limit(L,V,D,K): L is false if D*V >= K.
nt_limit(L,V,D,M/A+1)   :- nt_short(L,M,t(A,V,D)), M >= 0.
nt_limit(L,V,D,(M+1)/A) :- nt_short(L,M,t(A,V,D)), M < 0.
nt_asked(V,D,K) :- nt_limit(_,V,D,K).

nt_fails(L) :- nt_limit(L,V,D,K), nt_evaluated(L), not nt_guessed(L), nt_from(V,D,K).
:- nt_limit(L,V,D,K), nt_needed(L), nt_from(V,D,K).

% ---- Two addends ----

% nt_two(L,X,DX,A,R,Y,DY,B,F): Y's term is least at F, which leaves X's term the room R.
nt_two(L,X,DX,A,M-B*F,Y,DY,B,F) :- nt_short(L,M,t(A,X,DX),t(B,Y,DY)), nt_floor(Y,DY,F).
:- nt_two(L,X,DX,A,R,Y,DY,B,F), nt_needed(L), nt_step(X,DX,E), A*E <= R, nt_from(X,DX,E),
   nt_from(Y,DY,F+(R-A*E)/B+1).

% ---- Three addends ----

% nt_three(L,X,DX,E,Y,DY,B,R,Z,DZ,C,F): the same for Y and Z, once DX*X is at least E.
nt_three(L,X,DX,E,Y,DY,B,M-A*E-C*F,Z,DZ,C,F) :-
    nt_short(L,M,t(A,X,DX),t(B,Y,DY),t(C,Z,DZ)), nt_step(X,DX,E), nt_floor(Z,DZ,F).
:- nt_three(L,X,DX,E,Y,DY,B,R,Z,DZ,C,F), nt_needed(L), nt_from(X,DX,E), nt_step(Y,DY,G), B*G <= R,
   nt_from(Y,DY,G), nt_from(Z,DZ,F+(R-B*G)/C+1).

% In a wide gap, the last term's bounds are made on demand.
nt_sparse(X,DX,A,R,Y,DY,B,F) :- nt_two(_L,X,DX,A,R,Y,DY,B,F), nt_wide(Y).
nt_sparse(Y,DY,B,R,Z,DZ,C,F) :- nt_three(_L,_X,_DX,_E,Y,DY,B,R,Z,DZ,C,F), nt_wide(Z).
nt_asked(Y,DY,F+(R-A*E)/B+1) :- nt_sparse(X,DX,A,R,Y,DY,B,F), nt_step(X,DX,E), A*E <= R.

% ======== Tables of one column, and alldifferent of two variables ========

% nt_listed(R,V): V's value is in R.
nt_listed(R,V) :- nt_light(in(R,arg(V,nil),_)), tuple(R,_,1,E), nt_value(V,E).
nt_fails(in(R,arg(V,nil),1))  :- nt_light(in(R,arg(V,nil),1)), not nt_listed(R,V).
nt_fails(in(R,arg(V,nil),-1)) :- nt_light(in(R,arg(V,nil),-1)), nt_listed(R,V).

% nt_couple(Args,X,Y): the arguments are X and Y. nt_same(X,Y): these are equal.
nt_couple(Args,X,Y) :- nt_condition(dif(Args,_)), Args = arg(X,arg(Y,nil)).
nt_same(X,Y) :- nt_couple(Args,X,Y), nt_evaluated(dif(Args,_)), nt_value(X,E), nt_value(Y,E).
nt_fails(dif(Args,1))  :- nt_couple(Args,X,Y), nt_evaluated(dif(Args,1)), nt_same(X,Y).
nt_fails(dif(Args,-1)) :- nt_couple(Args,X,Y), nt_evaluated(dif(Args,-1)), not nt_same(X,Y).

:- nt_couple(Args,X,Y), nt_needed(dif(Args,1)), nt_value(X,E), nt_value(Y,E).
:- nt_couple(Args,X,Y), nt_needed(dif(Args,-1)), nt_value(X,E), not nt_value(Y,E).
:- nt_couple(Args,X,Y), nt_needed(dif(Args,-1)), nt_value(Y,E), not nt_value(X,E).
