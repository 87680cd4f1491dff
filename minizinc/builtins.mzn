% Builtins. README.md says how this file is used.

%%% redefinitions

include "nosets.mzn";

% Every array of FlatZinc starts at 1, so where an index set matters, its start is an argument.
function int: neotame_start(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;

predicate array_bool_xor_reif(array[int] of var bool: x, var bool: b);

%%% redefinitions-2.0

predicate bool_clause_reif(array[int] of var bool: pos, array[int] of var bool: neg, var bool: b);
predicate array_int_maximum(var int: m, array[int] of var int: x);
predicate array_int_maximum_reif(var int: m, array[int] of var int: x, var bool: b);
predicate array_int_minimum(var int: m, array[int] of var int: x);
predicate array_int_minimum_reif(var int: m, array[int] of var int: x, var bool: b);

% These are declared so that the reader can refuse them by name.
predicate array_float_maximum(var float: m, array[int] of var float: x);
predicate array_float_minimum(var float: m, array[int] of var float: x);

%%% redefinitions-2.2.1

predicate int_pow_fixed(var int: x, int: y, var int: z);
