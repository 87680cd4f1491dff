% A path through every cell of a grid, without directions and with them.
include "path.mzn";
int: n = 12;
array[int] of int: near = [c | c in 1..n * n where c mod n != 0] ++ [c | c in 1..n * n - n];
array[int] of int: far = [c + 1 | c in 1..n * n where c mod n != 0] ++ [c + n | c in 1..n * n - n];
array[1..length(near)] of var bool: edges;
array[1..2 * length(near)] of var bool: arcs;
constraint path(near, far, 1, n, [true | c in 1..n * n], edges);
constraint dpath(near ++ far, far ++ near, 1, n, [true | c in 1..n * n], arcs);
