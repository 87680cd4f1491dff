% ======== The dedicated encoding: alldifferent ========

% Pigeon-hole constraints: none, counters or aggregates.
#const nt_pigeons = aggregates.
% Up to this many arguments, the values seen so far are passed along. Past it, they are counted.
#const nt_chain = 4.

nt_error(malformed,pigeons(nt_pigeons)) :-
    nt_pigeons != none, nt_pigeons != counters, nt_pigeons != aggregates.

% nt_group(Args,N): an alldifferent has these N arguments, and they are not two.
nt_group(Args,N) :- nt_condition(dif(Args,_)), nt_length(Args,N), N != 2.
nt_element(args(Args),E) :- nt_difind(Args,V,_), not nt_couple(Args,_,_), nt_element(var(V),E).

% nt_difmax(Args,I,E): I is the last position that can take E.
nt_takes(Args,E,I) :- nt_group(Args,N), N <= nt_chain, nt_difind(Args,V,I), nt_look(V,E).
nt_difmax(Args,I,E) :- nt_takes(Args,E,_), I = #max { J : nt_takes(Args,E,J) }.
% nt_difall(Args): there are as many values as arguments, so each value is needed.
nt_difall(Args) :- nt_group(Args,N), #count { E : nt_element(args(Args),E) } = N.

% nt_seen(Args,I,E): one of the first I arguments is E. nt_clash(Args): two arguments are equal.
nt_seen(Args,I,E)   :- nt_takes(Args,E,I), nt_difind(Args,V,I), nt_value(V,E).
nt_seen(Args,I+1,E) :- nt_seen(Args,I,E), nt_difmax(Args,J,E), I < J.
nt_clash(Args) :- nt_seen(Args,I-1,E), nt_difind(Args,V,I), nt_value(V,E).
nt_clash(Args) :- nt_difall(Args), nt_difmax(Args,I,E), not nt_seen(Args,I,E).

% nt_offers(Args,E,V,I): in a long list, the I-th argument V can take E.
nt_counted(Args,V,I) :- nt_group(Args,N), N > nt_chain, nt_difind(Args,V,I).
nt_offers(Args,E,V,I) :- nt_counted(Args,V,I), nt_look(V,E).
nt_clash(Args) :- nt_offers(Args,E,_,_), #count { I : nt_offers(Args,E,V,I), nt_value(V,E) } > 1.
nt_clash(Args) :- nt_difall(Args), nt_offers(Args,E,_,_), not nt_value(V,E) : nt_offers(Args,E,V,_).

nt_fails(dif(Args,1))  :- nt_group(Args,_), nt_condition(dif(Args,1)), nt_clash(Args).
nt_fails(dif(Args,-1)) :- nt_group(Args,_), nt_condition(dif(Args,-1)), not nt_clash(Args).

% ---- Pigeon-hole constraints ----

nt_sorted(args(Args)) :- nt_pigeons != none, nt_group(Args,N), N > 1.

% nt_hole(Args,D,K,E): just K of the values of D*Args, fewer than the arguments, are at least E.
nt_hole(Args,1,1,E) :- nt_sorted(args(Args)), nt_edge(args(Args),1,E), not nt_next(args(Args),E,_).
nt_hole(Args,-1,1,-E) :-
    nt_sorted(args(Args)), nt_edge(args(Args),0,E), not nt_next(args(Args),_,E).
nt_hole(Args,1,K+1,F) :- nt_hole(Args,1,K,E), nt_group(Args,N), K+1 < N, nt_next(args(Args),F,E).
nt_hole(Args,-1,K+1,-F) :-
    nt_hole(Args,-1,K,E), nt_group(Args,N), K+1 < N, nt_next(args(Args),-E,F).
nt_asked(V,D,E) :- nt_hole(Args,D,_,E), nt_difind(Args,V,_).

nt_clash(Args) :-
    nt_pigeons = aggregates, nt_hole(Args,D,K,E),
    #count { I : nt_difind(Args,V,I), nt_from(V,D,E) } > K.

% nt_count(Args,D,K,I,J): at least J of the first I arguments are among those K values.
nt_count(Args,D,K,0,0) :- nt_pigeons = counters, nt_hole(Args,D,K,_).
nt_count(Args,D,K,I+1,J) :- nt_count(Args,D,K,I,J), nt_group(Args,N), J <= K, K-J < N-I-1.
nt_count(Args,D,K,I+1,J+1) :-
    nt_count(Args,D,K,I,J), J <= K, nt_hole(Args,D,K,E), nt_difind(Args,V,I+1), nt_from(V,D,E).
nt_clash(Args) :- nt_count(Args,_,K,_,K+1).
