town(a;b;c;d).
road(ab,a,b; ac,a,c; bc,b,c; bd,b,d; cd,c,d).
link(X,Y;Y,X) :- road(R,X,Y), value(R,true).

% Each town is reached from a.
reached(a).
reached(Y) :- reached(X), link(X,Y).
:- town(X), not reached(X).

% Among the cheapest networks, have the fewest roads into b.
#minimize { 1@-1,X : link(X,b) }.
