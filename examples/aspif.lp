% Runs a ground program that `reify` has turned into facts, and makes atoms of what it shows.
#defined nt_atom_tuple/2.  #defined nt_literal_tuple/1.  #defined nt_literal_tuple/2.
#defined nt_weighted_literal_tuple/3.  #defined nt_rule/2.  #defined nt_minimize/2.
#defined nt_output/2.

nt_body(normal(B)) :- nt_literal_tuple(B),
    nt_holds(L) : nt_literal_tuple(B,L), L > 0; not nt_holds(-L) : nt_literal_tuple(B,L), L < 0.
nt_body(sum(B,K)) :- nt_rule(_,sum(B,K)),
    #sum { W,L : nt_weighted_literal_tuple(B,L,W), L > 0, nt_holds(L);
           W,L : nt_weighted_literal_tuple(B,L,W), L < 0, not nt_holds(-L) } >= K.

{ nt_holds(A) : nt_atom_tuple(H,A) } :- nt_rule(choice(H),B), nt_body(B).
nt_holds(A) :- nt_rule(disjunction(H),B), nt_atom_tuple(H,A), nt_body(B).
:- nt_rule(disjunction(H),B), not nt_atom_tuple(H,_), nt_body(B).

nt_cost(P,L,W) :- nt_minimize(P,B), nt_weighted_literal_tuple(B,L,W).
#minimize { W@P,nt_cost,L : nt_cost(P,L,W), L > 0, nt_holds(L);
            W@P,nt_cost,L : nt_cost(P,L,W), L < 0, not nt_holds(-L) }.

value(V,E)   :- nt_output(value(V,E),B), nt_body(normal(B)).
digit(V,W,D) :- nt_output(digit(V,W,D),B), nt_body(normal(B)).

#show.
#show T : nt_output(T,B), nt_body(normal(B)).
