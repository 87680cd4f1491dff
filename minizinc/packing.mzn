% Scheduling and packing. README.md says how this file is used.

%%% fzn_cumulative fzn_cumulative_reif

predicate fzn_cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: height,
  var int: limit
);
predicate fzn_cumulative_reif(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: height,
  var int: limit, var bool: b
);

%%% fzn_disjunctive fzn_disjunctive_reif

predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration);
predicate fzn_disjunctive_reif(
  array[int] of var int: start, array[int] of var int: duration, var bool: b
);

%%% fzn_disjunctive_strict fzn_disjunctive_strict_reif

predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration);
predicate fzn_disjunctive_strict_reif(
  array[int] of var int: start, array[int] of var int: duration, var bool: b
);

%%% fzn_diffn fzn_diffn_reif

predicate fzn_diffn(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx,
  array[int] of var int: dy
);
predicate fzn_diffn_reif(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx,
  array[int] of var int: dy, var bool: b
);

%%% fzn_diffn_nonstrict fzn_diffn_nonstrict_reif

predicate fzn_diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx,
  array[int] of var int: dy
);
predicate fzn_diffn_nonstrict_reif(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx,
  array[int] of var int: dy, var bool: b
);

%%% fzn_bin_packing fzn_bin_packing_reif

predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: size);
predicate fzn_bin_packing_reif(
  int: capacity, array[int] of var int: bin, array[int] of int: size, var bool: b
);

%%% fzn_bin_packing_capa fzn_bin_packing_capa_reif

predicate neotame_bin_packing_capa(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: size, int: first
);
predicate neotame_bin_packing_capa_reif(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: size, int: first,
  var bool: b
);
predicate fzn_bin_packing_capa(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: size
) =
  neotame_bin_packing_capa(capacity, bin, size, neotame_start(index_set(capacity)));
predicate fzn_bin_packing_capa_reif(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: size, var bool: b
) =
  neotame_bin_packing_capa_reif(capacity, bin, size, neotame_start(index_set(capacity)), b);

%%% fzn_bin_packing_load fzn_bin_packing_load_reif

predicate neotame_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: size, int: first
);
predicate neotame_bin_packing_load_reif(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: size, int: first,
  var bool: b
);
predicate fzn_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: size
) =
  neotame_bin_packing_load(load, bin, size, neotame_start(index_set(load)));
predicate fzn_bin_packing_load_reif(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: size, var bool: b
) =
  neotame_bin_packing_load_reif(load, bin, size, neotame_start(index_set(load)), b);

%%% fzn_cumulative_opt fzn_cumulative_opt_reif

include "fzn_cumulative.mzn";

% An absent task has no height.
predicate fzn_cumulative_opt(
  array[int] of var opt int: start, array[int] of var int: duration, array[int] of var int: height,
  var int: limit
) =
  fzn_cumulative(
    [deopt(s) | s in start], duration, [occurs(start[i]) * height[i] | i in index_set(start)], limit
  );
predicate fzn_cumulative_opt_reif(
  array[int] of var opt int: start, array[int] of var int: duration, array[int] of var int: height,
  var int: limit, var bool: b
) =
  fzn_cumulative_reif(
    [deopt(s) | s in start], duration, [occurs(start[i]) * height[i] | i in index_set(start)], limit, b
  );
