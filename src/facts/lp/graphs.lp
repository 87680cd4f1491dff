% ======== Graphs: each vertex that is on is reached from the first that is ========

% nt_met(K): the condition K holds.
nt_met(always) :- nt_sound.
nt_met(is(V,E)) :- nt_test(is(V,E)), nt_value(V,E).

% nt_on(G,I), nt_earlier(G,I): vertex I is on, or one before it is.
nt_on(G,I) :- nt_sound, vertex(G,I,K), not nt_met(K).
nt_earlier(G,I+1) :- nt_on(G,I), vertex(G,I+1,_).
nt_earlier(G,I+1) :- nt_earlier(G,I), vertex(G,I+1,_).

nt_reached(G,I) :- nt_on(G,I), not nt_earlier(G,I).
nt_reached(G,J) :- nt_reached(G,I), arc(G,I,J,K), nt_met(K), nt_on(G,J).
:- nt_on(G,I), not nt_reached(G,I).
