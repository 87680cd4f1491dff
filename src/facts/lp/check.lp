% The interface is the facts, and the atoms value/2 and digit/3. Every other predicate starts with
% nt_, so that it cannot meet one of yours.

% ======== Checking the facts ========
% A faulty fact derives nt_error(Reason,Fact). Then nothing else is grounded or shown.

#defined var/2.  #defined var/3.  #defined constraint/2.  #defined rel/4.  #defined tuple/4.
#defined objective/2.  #defined helper/1.  #defined symbol/3.  #defined split/2.  #defined place/4.
#defined tie_breaker/3.  #defined vertex/3.  #defined arc/4.
#defined nt_hide/2.  #defined nt_problem/1.

% The greatest magnitude of a number or a sum. A term between two numbers is a number.
#const nt_max = 2147483645.

% ---- Facts with too few or too many arguments, as gringo 3's pooling leaves them ----

#defined var/1.  #defined var/4.  #defined var/5.
#defined constraint/1.  #defined constraint/3.  #defined constraint/4.
#defined rel/1.  #defined rel/2.  #defined rel/3.  #defined rel/5.
#defined tuple/1.  #defined tuple/2.  #defined tuple/3.  #defined tuple/5.
#defined objective/1.  #defined objective/3.
#defined var/0.  #defined constraint/0.  #defined rel/0.  #defined tuple/0.  #defined objective/0.
#defined var/6.  #defined constraint/5.  #defined rel/6.  #defined tuple/6.  #defined objective/4.

nt_error(arity,var)                   :- var.
nt_error(arity,var(A))                :- var(A).
nt_error(arity,var(A,B,C,D))          :- var(A,B,C,D).
nt_error(arity,var(A,B,C,D,E))        :- var(A,B,C,D,E).
nt_error(arity,var(A,B,C,D,E,F))      :- var(A,B,C,D,E,F).
nt_error(arity,constraint)            :- constraint.
nt_error(arity,constraint(A))         :- constraint(A).
nt_error(arity,constraint(A,B,C))     :- constraint(A,B,C).
nt_error(arity,constraint(A,B,C,D))   :- constraint(A,B,C,D).
nt_error(arity,constraint(A,B,C,D,E)) :- constraint(A,B,C,D,E).
nt_error(arity,rel)                   :- rel.
nt_error(arity,rel(A))                :- rel(A).
nt_error(arity,rel(A,B))              :- rel(A,B).
nt_error(arity,rel(A,B,C))            :- rel(A,B,C).
nt_error(arity,rel(A,B,C,D,E))        :- rel(A,B,C,D,E).
nt_error(arity,rel(A,B,C,D,E,F))      :- rel(A,B,C,D,E,F).
nt_error(arity,tuple)                 :- tuple.
nt_error(arity,tuple(A))              :- tuple(A).
nt_error(arity,tuple(A,B))            :- tuple(A,B).
nt_error(arity,tuple(A,B,C))          :- tuple(A,B,C).
nt_error(arity,tuple(A,B,C,D,E))      :- tuple(A,B,C,D,E).
nt_error(arity,tuple(A,B,C,D,E,F))    :- tuple(A,B,C,D,E,F).
nt_error(arity,objective)             :- objective.
nt_error(arity,objective(A))          :- objective(A).
nt_error(arity,objective(A,B,C))      :- objective(A,B,C).
nt_error(arity,objective(A,B,C,D))    :- objective(A,B,C,D).

% ---- Variables ----

% nt_range(V,R,L,H): the term R gives V the values L to H.
nt_range(V,range(L,H),L,H) :- var(int,V,range(L,H)), -nt_max <= L, L <= H, H <= nt_max.
% nt_integer(V), nt_name(V): V is declared as an integer, or at all.
nt_integer(V) :- var(int,V,_).
nt_name(V) :- nt_integer(V).
nt_name(V) :- var(bool,V).
% nt_span(V,L,H): V's least and greatest value.
nt_span(V,L,H) :-
    nt_range(V,_,_,_), L = #min { E : nt_range(V,_,E,_) }, H = #max { E : nt_range(V,_,_,E) }.

nt_error(malformed,var(T,V))     :- var(T,V), T != bool.
nt_error(malformed,var(T,V,R))   :- var(T,V,R), T != int.
nt_error(malformed,var(int,V,R)) :- var(int,V,R), not nt_range(V,R,_,_).
nt_error(redeclared,var(bool,V)) :- var(bool,V), nt_integer(V).
nt_error(undeclared,helper(V))   :- helper(V), not nt_name(V).

nt_error(undeclared,symbol(V,E,S))  :- symbol(V,E,S), not nt_integer(V).
nt_error(redeclared,symbol(V,E,S))  :- symbol(V,E,S), symbol(V,E,T), T < S.
nt_error(malformed,split(X,K))      :- split(X,K), K != value, K != digits.
nt_error(redeclared,split(X,K))     :- split(X,K), nt_name(X).
nt_error(incomplete,split(X,K))     :- split(X,K), not place(X,1,_,_).
nt_error(undeclared,place(X,I,W,V)) :- place(X,I,W,V), not split(X,_).
nt_error(undeclared,place(X,I,W,V)) :- place(X,I,W,V), not nt_integer(V).
nt_error(malformed,place(X,I,W,V))  :- place(X,I,W,V), not nt_placed(X,I,W).
% nt_placed(X,I,W): the places of X count up from 1 to I, whose weight W is a positive number.
nt_placed(X,1,W)   :- place(X,1,W,_), 0 < W, W <= nt_max.
nt_placed(X,I+1,W) :- nt_placed(X,I,U), place(X,I+1,W,_), U < W, W <= nt_max.

% ---- Tables ----

% nt_table(R,N): R has N columns.
nt_table(R,N) :- rel(R,N,T,(supports;conflicts)), 1 <= N, N <= nt_max, 0 <= T, T <= nt_max.
% nt_row(R,T): R has a tuple T.
nt_row(R,T) :- tuple(R,T,_I,_E).

nt_error(malformed,rel(R,N,T,K)) :- rel(R,N,T,K), not nt_table(R,N).
nt_error(redeclared,rel(R,N,T,K)) :- rel(R,N,T,K), rel(R,N2,T2,K2), (N2,T2,K2) < (N,T,K).
nt_error(tuple_count,rel(R,N,T,K)) :- rel(R,N,T,K), nt_table(R,N), #count { I : nt_row(R,I) } != T.
nt_error(undeclared,tuple(R,T,I,E)) :- tuple(R,T,I,E), not rel(R,_,_,_).
nt_error(malformed,tuple(R,T,I,E)) :-
    nt_column(R,I), nt_table(R,N), nt_outside(R,I,N), tuple(R,T,I,E).
nt_error(malformed,tuple(R,T,I,E)) :- tuple(R,T,I,E), E > nt_max.
nt_error(malformed,tuple(R,T,I,E)) :- tuple(R,T,I,E), E < -nt_max.
nt_error(redeclared,tuple(R,T,I,E)) :- tuple(R,T,I,E), tuple(R,T,I,F), F < E.
nt_error(incomplete,tuple(R,T,I,E)) :- nt_incomplete(R,T), tuple(R,T,I,E).

% nt_column(R,I), nt_outside(R,I,N): some tuple fills position I, or does so in a table of N
% columns.
nt_column(R,I) :- tuple(R,_,I,_).
nt_outside(R,I,N) :- nt_column(R,I), nt_table(R,N), #false : 1 <= I, I <= N.
% nt_incomplete(R,T): tuple T leaves a position empty.
nt_incomplete(R,T) :- nt_row(R,T), nt_table(R,N), #count { I : tuple(R,T,I,_E) } < N.

% ---- Literals, taken apart ----

% nt_signed(C,L,P): clause C has the literal L if P is 1, and its negation if P is -1.
nt_signed(C,L,1)  :- constraint(C,L).
nt_signed(C,L,-P) :- nt_signed(C,op(neg,L),P).

% nt_comparison(L,S,M): L compares the term S with M.
nt_comparison(op(O,S,M),S,M) :-
    nt_signed(_C,op(O,S,M),_P), nt_operator(O), -nt_max <= M, M <= nt_max.
nt_operator(le;ge;eq;ne).
% nt_aim(N,D,X): X is the objective if N is 0, and otherwise breaks the ties of those before it.
nt_aim(0,D,X) :- objective(D,X).
nt_aim(N,D,X) :- tie_breaker(N,D,X).

% nt_goal(X,S): the objective X is the sum S.
nt_goal(X,op(mul,1,X)) :- nt_aim(_,_,X), not nt_compound(X).
nt_goal(X,X)           :- nt_compound(X).
nt_compound(op(O,A,B)) :- nt_aim(_,_,op(O,A,B)), not nt_integer(op(O,A,B)).

% nt_whole(S), nt_prefix(S,P): S should be a sum, and P is S or a sum that S starts with.
nt_whole(S) :- nt_comparison(_L,S,_M).
nt_whole(S) :- nt_goal(_X,S).
nt_prefix(S,S) :- nt_whole(S).
nt_prefix(S,P) :- nt_prefix(S,op(add,P,_Q)).
% nt_addend(S,P,A,V): the prefix P of S ends with A*V.
nt_addend(S,op(mul,A,V),A,V)           :- nt_prefix(S,op(mul,A,V)).
nt_addend(S,op(add,P,op(mul,A,V)),A,V) :- nt_prefix(S,op(add,P,op(mul,A,V))).
% nt_product(A,V): A*V is an addend, with a number other than 0 for A.
nt_product(A,V) :- nt_addend(_S,_P,A,V), A != 0, -nt_max <= A, A <= nt_max.
% nt_extends(P,Q): some sum goes on from the prefix P with the addend Q.
nt_extends(P,Q) :- nt_prefix(_S,op(add,P,Q)).

% nt_width(V,W): the distance that V's values and 0 lie within, at least 1, if that is not too
% large.
nt_width(V,1)   :- nt_span(V,0,0).
nt_width(V,H)   :- nt_span(V,L,H), 0 <= L, 0 < H.
nt_width(V,-L)  :- nt_span(V,L,H), L < 0, H <= 0.
nt_width(V,H-L) :- nt_span(V,L,H), L < 0, 0 < H, H <= nt_max+L.
% nt_reach(P,N): no value of the sum P, and no distance between two, exceeds N.
nt_share(op(mul,A,V),|A|*W) :- nt_product(A,V), nt_width(V,W), |A| <= nt_max/W.
nt_reach(Q,N) :- nt_share(Q,N).
nt_reach(op(add,P,Q),N+K) :- nt_reach(P,N), nt_extends(P,Q), nt_share(Q,K), N <= nt_max-K.
% nt_plain(S): S is a variable or its negative, which is compared without arithmetic.
nt_plain(op(mul,A,V)) :- nt_whole(op(mul,A,V)), A = (1;-1).

% nt_list(Args), nt_item(Args,I,V,Rest): V is the I-th of the arguments Args, and Rest follows it.
nt_list(Args) :- nt_signed(_C,global(alldifferent,Args),_).
nt_list(Args) :- nt_signed(_C,rel(_,Args),_).
nt_item(arg(V,Rest),1,V,Rest) :- nt_list(arg(V,Rest)).
nt_item(Args,I+1,V,Rest)      :- nt_item(Args,I,_,arg(V,Rest)).
% nt_length(Args,N): there are N arguments.
nt_length(nil,0).
nt_length(Args,N) :- nt_item(Args,N,_,nil).

% ---- Faults in literals ----

% nt_fault(T,Reason): the sum, list or literal T cannot be read.
nt_fault(S,malformed)  :- nt_whole(S), not nt_closed(S).
nt_fault(S,malformed)  :- nt_prefix(S,op(add,P,Q)), not nt_single(Q).
nt_fault(S,malformed)  :- nt_addend(S,_P,A,V), not nt_product(A,V).
nt_fault(S,undeclared) :- nt_addend(S,_P,_A,V), not nt_integer(V).
nt_fault(S,repeated)   :- nt_addend(S,P,_A,V), nt_addend(S,Q,_B,V), P != Q.
nt_fault(Args,malformed)  :- nt_list(Args), not nt_length(Args,_).
nt_fault(Args,undeclared) :- nt_item(Args,_I,V,_Rest), not nt_integer(V).
% nt_closed(S), nt_single(Q): S starts with an addend, and Q is one.
nt_closed(S) :- nt_prefix(S,op(mul,_A,_V)).
nt_single(op(mul,A,V)) :- nt_product(A,V).

% nt_flaw(L,Reason): the literal L cannot be read.
nt_flaw(L,R) :- nt_fault(S,R), nt_comparison(L,S,_M).
nt_flaw(L,overflow) :- nt_comparison(L,S,M), not nt_plain(S), nt_reach(S,N), N > nt_max-|M|.
nt_flaw(L,overflow) :-
    nt_comparison(L,S,_M), not nt_plain(S), not nt_reach(S,_), not nt_fault(S,_), nt_spanned.
nt_flaw(global(alldifferent,Args),R) :- nt_fault(Args,R), nt_list(Args).
nt_flaw(rel(T,Args),R) :- nt_fault(Args,R), nt_signed(_C,rel(T,Args),_).
nt_flaw(rel(T,Args),undeclared) :- nt_signed(_C,rel(T,Args),_), not rel(T,_,_,_).
nt_flaw(rel(T,Args),arity) :- nt_signed(_C,rel(T,Args),_), nt_table(T,N), nt_length(Args,K), K != N.
nt_flaw(L,malformed) :- nt_unknown(L), not nt_simple(L).
nt_flaw(L,undeclared) :- nt_unknown(L), nt_simple(L).
nt_flaw(op(neg,L),R) :- nt_flaw(L,R), nt_signed(_C,op(neg,L),_).
% nt_spanned: every integer has a range that can be read.
nt_spanned :- nt_span(V,_,_) : nt_integer(V).

% nt_formed(L), nt_unknown(L): L has the outline of a literal, or has not.
nt_formed(nt_false).
nt_formed(L) :- var(bool,L).
nt_formed(L) :- nt_comparison(L,_S,_M).
nt_formed(op(neg,L))                 :- nt_signed(_C,op(neg,L),_).
nt_formed(rel(T,Args))               :- nt_signed(_C,rel(T,Args),_).
nt_formed(global(alldifferent,Args)) :- nt_list(Args).
nt_unknown(L) :- nt_signed(_C,L,_P), not nt_formed(L).
% nt_simple(L): L is a constant or a string, which sort after numbers and before functions.
nt_simple(L) :- nt_unknown(L), nt_max < L, L < (0,), not nt_integer(L).

nt_error(R,constraint(C,L)) :- nt_flaw(L,R), constraint(C,L).

% ---- Graphs ----

% nt_test(K), nt_readable(K): a vertex or an arc has the condition K, and K is one.
nt_test(K) :- vertex(_,_,K).
nt_test(K) :- arc(_,_,_,K).
nt_readable(always;never).
nt_readable(is(V,E)) :- nt_test(is(V,E)), nt_integer(V), -nt_max <= E, E <= nt_max.
% nt_numbered(G,I): G has the vertices 1 to I.
nt_numbered(G,1)   :- vertex(G,1,_).
nt_numbered(G,I+1) :- nt_numbered(G,I), vertex(G,I+1,_).

nt_error(malformed,vertex(G,I,K))  :- vertex(G,I,K), not nt_readable(K).
nt_error(malformed,vertex(G,I,K))  :- vertex(G,I,K), not nt_numbered(G,I).
nt_error(redeclared,vertex(G,I,K)) :- vertex(G,I,K), vertex(G,I,L), L < K.
nt_error(malformed,arc(G,I,J,K))   :- arc(G,I,J,K), not nt_readable(K).
nt_error(undeclared,arc(G,I,J,K))  :- arc(G,I,J,K), not nt_numbered(G,I).
nt_error(undeclared,arc(G,I,J,K))  :- arc(G,I,J,K), not nt_numbered(G,J).

% ---- The objective ----

nt_error(malformed,objective(D,X))  :- objective(D,X), D != minimize, D != maximize.
nt_error(redeclared,objective(D,X)) :- objective(D,X), objective(D2,X2), (D2,X2) < (D,X).
nt_error(R,objective(D,X))          :- objective(D,X), nt_goal(X,S), nt_fault(S,R).
nt_error(overflow,objective(D,X)) :-
    objective(D,X), nt_goal(X,S), nt_spanned, not nt_reach(S,_), not nt_fault(S,_).

nt_error(malformed,tie_breaker(N,D,X)) :- tie_breaker(N,D,X), D != minimize, D != maximize.
nt_error(malformed,tie_breaker(N,D,X)) :- tie_breaker(N,D,X), 1 > N.
nt_error(malformed,tie_breaker(N,D,X)) :- tie_breaker(N,D,X), N > nt_max.
nt_error(redeclared,tie_breaker(N,D,X)) :-
    tie_breaker(N,D,X), tie_breaker(N,D2,X2), (D2,X2) < (D,X).
nt_error(R,tie_breaker(N,D,X)) :- tie_breaker(N,D,X), nt_goal(X,S), nt_fault(S,R).
nt_error(overflow,tie_breaker(N,D,X)) :-
    tie_breaker(N,D,X), nt_goal(X,S), nt_spanned, not nt_reach(S,_), not nt_fault(S,_).

% nt_sound: there is a problem to solve. Every other part builds on this.
nt_sound :- not nt_error(_,_).
