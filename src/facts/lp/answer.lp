% ======== The objective ========

% nt_cost(W,V,N): V counts W times in what is minimised at level -N.
nt_cost(A,V,N)  :- nt_sound, nt_aim(N,minimize,X), nt_goal(X,S), nt_addend(S,_P,A,V).
nt_cost(-A,V,N) :- nt_sound, nt_aim(N,maximize,X), nt_goal(X,S), nt_addend(S,_P,A,V).

% nt_modest(V): V is one of several addends, and costs less when it is low; or it is a flag with no
% cost, most of which are off in a solution.
nt_modest(V) :- nt_cost(W,V,N), W > 0, nt_aim(N,_,op(add,_,_)).
nt_modest(V) :- nt_size(V,2), not nt_cost(_,V,_).

% The least cost stays in the statement even if it is 0, so a fixed objective is still optimised.
% Each tuple has the word nt_cost, since equal tuples of two statements would count once.
#minimize {
    |W|*E@-N,nt_cost,V : nt_cost(W,V,N), nt_first(V,W/|W|,E);
    W*(E1-E2)@-N,nt_cost,V,E1 : nt_cost(W,V,N), W > 0, nt_order(V,E1,E2), not nt_less(V,E1);
    W*(E2-E1)@-N,nt_cost,V,E1 : nt_cost(W,V,N), W < 0, nt_order(V,E1,E2), nt_less(V,E1) }.

% ======== What an answer set shows ========
% Other rules may use value/2 and digit/3. No rule here does.

% nt_shown(V): V is a declared variable, and not a hidden one.
nt_shown(V) :- nt_sound, nt_name(V), not helper(V), not nt_hide(V,_).
nt_shown(X) :- nt_sound, split(X,_), not nt_hide(X,_).

value(V,true)  :- nt_shown(V), nt_true(V).
value(V,false) :- nt_shown(V), var(bool,V), not nt_true(V).
value(V,E)     :- nt_shown(V), nt_value(V,E), not symbol(V,E,_).
value(V,S)     :- nt_shown(V), symbol(V,E,S), nt_value(V,E).
value(X,E+W*D) :- place(X,I,W,V), not place(X,I+1,_,_), nt_partial(X,I,E), nt_value(V,D).
digit(X,W,D)   :- nt_shown(X), split(X,digits), place(X,_,W,V), nt_value(V,D).

% nt_partial(X,I,E): the digits of X before place I add up to E.
nt_partial(X,1,0) :- nt_shown(X), split(X,value).
nt_partial(X,I+1,E+W*D) :- nt_partial(X,I,E), place(X,I,W,V), place(X,I+1,_,_), nt_value(V,D).

#show value/2.
#show digit/3.
#show error(R,F) : nt_error(R,F).

% ---- For cspdecode ----
% It checks the mark, and needs the hidden variables too. These do not tell solutions apart.

#show nt_problem(N) : nt_sound, nt_problem(N).
#show nt_hidden(N,1) : nt_hide(V,N), nt_true(V).
#show nt_hidden(N,0) : nt_hide(V,N), nt_sound, var(bool,V), not nt_true(V).
#show nt_hidden(N,E) : nt_hide(V,N), nt_value(V,E).
#show nt_hidden(N,W,D) : nt_hide(X,N), place(X,_,W,V), nt_value(V,D).

% Without an atom to project on, clasp would take all that is shown.
nt_hides :- nt_hide(_,_).
#project nt_hides.
#project value(V,E) : nt_hides.
#project digit(X,W,D) : nt_hides.
