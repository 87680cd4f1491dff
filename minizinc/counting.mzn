% Difference and counting. README.md says how this file is used.

%%% fzn_all_different_int fzn_all_different_int_reif

predicate fzn_all_different_int(array[int] of var int: x);
predicate fzn_all_different_int_reif(array[int] of var int: x, var bool: b);

%%% fzn_alldifferent_except fzn_alldifferent_except_reif

predicate fzn_alldifferent_except(array[int] of var int: x, set of int: except);
predicate fzn_alldifferent_except_reif(array[int] of var int: x, set of int: except, var bool: b);

%%% fzn_inverse fzn_inverse_reif

predicate neotame_inverse(
  array[int] of var int: f, int: first_f, array[int] of var int: g, int: first_g
);
predicate neotame_inverse_reif(
  array[int] of var int: f, int: first_f, array[int] of var int: g, int: first_g, var bool: b
);
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  neotame_inverse(f, neotame_start(index_set(f)), g, neotame_start(index_set(g)));
predicate fzn_inverse_reif(array[int] of var int: f, array[int] of var int: g, var bool: b) =
  neotame_inverse_reif(f, neotame_start(index_set(f)), g, neotame_start(index_set(g)), b);

%%% fzn_count_eq fzn_count_eq_reif

predicate fzn_count_eq(array[int] of var int: x, var int: value, var int: c);
predicate fzn_count_eq_reif(array[int] of var int: x, var int: value, var int: c, var bool: b);

%%% fzn_count_neq fzn_count_neq_reif

predicate fzn_count_neq(array[int] of var int: x, var int: value, var int: c);
predicate fzn_count_neq_reif(array[int] of var int: x, var int: value, var int: c, var bool: b);

%%% fzn_count_leq fzn_count_leq_reif

predicate fzn_count_leq(array[int] of var int: x, var int: value, var int: c);
predicate fzn_count_leq_reif(array[int] of var int: x, var int: value, var int: c, var bool: b);

%%% fzn_count_lt fzn_count_lt_reif

predicate fzn_count_lt(array[int] of var int: x, var int: value, var int: c);
predicate fzn_count_lt_reif(array[int] of var int: x, var int: value, var int: c, var bool: b);

%%% fzn_count_geq fzn_count_geq_reif

predicate fzn_count_geq(array[int] of var int: x, var int: value, var int: c);
predicate fzn_count_geq_reif(array[int] of var int: x, var int: value, var int: c, var bool: b);

%%% fzn_count_gt fzn_count_gt_reif

predicate fzn_count_gt(array[int] of var int: x, var int: value, var int: c);
predicate fzn_count_gt_reif(array[int] of var int: x, var int: value, var int: c, var bool: b);

%%% fzn_nvalue fzn_nvalue_reif

predicate fzn_nvalue(var int: n, array[int] of var int: x);
predicate fzn_nvalue_reif(var int: n, array[int] of var int: x, var bool: b);

%%% fzn_global_cardinality fzn_global_cardinality_reif

predicate fzn_global_cardinality(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts
);
predicate fzn_global_cardinality_reif(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts, var bool: b
);

%%% fzn_global_cardinality_closed fzn_global_cardinality_closed_reif

predicate fzn_global_cardinality_closed(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts
);
predicate fzn_global_cardinality_closed_reif(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts, var bool: b
);

%%% fzn_global_cardinality_low_up fzn_global_cardinality_low_up_reif

predicate fzn_global_cardinality_low_up(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: low,
  array[int] of int: up
);
predicate fzn_global_cardinality_low_up_reif(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: low,
  array[int] of int: up, var bool: b
);

%%% fzn_global_cardinality_low_up_closed fzn_global_cardinality_low_up_closed_reif

predicate fzn_global_cardinality_low_up_closed(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: low,
  array[int] of int: up
);
predicate fzn_global_cardinality_low_up_closed_reif(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: low,
  array[int] of int: up, var bool: b
);
