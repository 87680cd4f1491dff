% ======== The dedicated encoding: tables ========
% Tuples that start alike are passed along the positions together, as p(...p(p(nil,E1),E2)...).

% nt_applied(R,Args): a table of several columns is applied to Args.
nt_applied(R,Args) :- nt_condition(in(R,Args,_)), not nt_length(Args,1).

% nt_start(R,T,I,P): the first I values of the tuple T are P.
nt_start(R,T,0,nil)      :- nt_applied(R,_), nt_row(R,T).
nt_start(R,T,I+1,p(P,E)) :- nt_start(R,T,I,P), tuple(R,T,I+1,E).
% nt_branch(R,I,P,E): some tuple starts with P, and has E at position I after that.
nt_branch(R,I,P,E) :- nt_start(R,_,I,p(P,E)).

% nt_match(R,Args,I,P): the arguments before position I are P, which starts some tuple.
nt_match(R,Args,1,nil) :- nt_applied(R,Args).
nt_match(R,Args,I+1,p(P,E)) :-
    nt_match(R,Args,I,P), nt_table(R,N), I < N, nt_relind(R,Args,V,I), nt_branch(R,I,P,E),
    nt_value(V,E).

% nt_found(R,Args): the arguments are a tuple.
nt_found(R,Args) :-
    nt_evaluated(in(R,Args,_)), nt_table(R,N), nt_relind(R,Args,V,N), nt_match(R,Args,N,P),
    nt_branch(R,N,P,E), nt_value(V,E).
nt_fails(in(R,Args,1))  :- nt_applied(R,Args), nt_evaluated(in(R,Args,1)), not nt_found(R,Args).
nt_fails(in(R,Args,-1)) :- nt_applied(R,Args), nt_evaluated(in(R,Args,-1)), nt_found(R,Args).

:- nt_needed(in(R,Args,-1)), nt_table(R,N), nt_relind(R,Args,V,N), nt_match(R,Args,N,P),
   nt_branch(R,N,P,E), nt_value(V,E).

% A start that matches must go on. Of two columns, each value of the second needs a first one too.
:- nt_needed(in(R,Args,1)), nt_relind(R,Args,V,I), nt_match(R,Args,I,P),
   not nt_value(V,E) : nt_branch(R,I,P,E).
nt_leads(R,F,E) :- nt_table(R,2), nt_branch(R,2,p(nil,E),F).
:- nt_needed(in(R,arg(X,arg(Y,nil)),1)), nt_value(Y,F), not nt_value(X,E) : nt_leads(R,F,E).
