% Tables, automata and orders. README.md says how this file is used.

%%% fzn_table_int fzn_table_int_reif

predicate fzn_table_int(array[int] of var int: x, array[int] of int: cells);
predicate fzn_table_int_reif(array[int] of var int: x, array[int] of int: cells, var bool: b);
predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: rows) =
  fzn_table_int(x, array1d(rows));
predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: rows, var bool: b) =
  fzn_table_int_reif(x, array1d(rows), b);

%%% fzn_table_bool fzn_table_bool_reif

predicate fzn_table_bool(array[int] of var bool: x, array[int] of bool: cells);
predicate fzn_table_bool_reif(array[int] of var bool: x, array[int] of bool: cells, var bool: b);
predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: rows) =
  fzn_table_bool(x, array1d(rows));
predicate fzn_table_bool_reif(array[int] of var bool: x, array[int, int] of bool: rows, var bool: b) =
  fzn_table_bool_reif(x, array1d(rows), b);

%%% fzn_regular fzn_regular_reif fzn_regular_set fzn_regular_set_reif

predicate neotame_regular(
  array[int] of var int: x, int: states, set of int: letters, array[int] of int: next, int: start,
  set of int: final
);
predicate neotame_regular_reif(
  array[int] of var int: x, int: states, set of int: letters, array[int] of int: next, int: start,
  set of int: final, var bool: b
);
predicate fzn_regular(
  array[int] of var int: x, int: states, int: letters, array[int, int] of int: next, int: start,
  set of int: final
) =
  neotame_regular(x, states, 1..letters, array1d(next), start, final);
predicate fzn_regular_reif(
  array[int] of var int: x, int: states, int: letters, array[int, int] of int: next, int: start,
  set of int: final, var bool: b
) =
  neotame_regular_reif(x, states, 1..letters, array1d(next), start, final, b);
predicate fzn_regular_set(
  array[int] of var int: x, int: states, set of int: letters, array[int, int] of int: next,
  int: start, set of int: final
) =
  neotame_regular(x, states, letters, array1d(next), start, final);
predicate fzn_regular_set_reif(
  array[int] of var int: x, int: states, set of int: letters, array[int, int] of int: next,
  int: start, set of int: final, var bool: b
) =
  neotame_regular_reif(x, states, letters, array1d(next), start, final, b);
predicate fzn_regular(
  array[int] of var int: x, int: states, set of int: letters, array[int, int] of int: next,
  int: start, set of int: final
) =
  neotame_regular(x, states, letters, array1d(next), start, final);
predicate fzn_regular_reif(
  array[int] of var int: x, int: states, set of int: letters, array[int, int] of int: next,
  int: start, set of int: final, var bool: b
) =
  neotame_regular_reif(x, states, letters, array1d(next), start, final, b);

%%% fzn_regular_nfa fzn_regular_nfa_reif fzn_regular_nfa_set fzn_regular_nfa_set_reif

predicate neotame_regular_nfa(
  array[int] of var int: x, int: states, set of int: letters, array[int] of set of int: next,
  int: start, set of int: final
);
predicate neotame_regular_nfa_reif(
  array[int] of var int: x, int: states, set of int: letters, array[int] of set of int: next,
  int: start, set of int: final, var bool: b
);
predicate fzn_regular_nfa(
  array[int] of var int: x, int: states, int: letters, array[int, int] of set of int: next,
  int: start, set of int: final
) =
  neotame_regular_nfa(x, states, 1..letters, array1d(next), start, final);
predicate fzn_regular_nfa_reif(
  array[int] of var int: x, int: states, int: letters, array[int, int] of set of int: next,
  int: start, set of int: final, var bool: b
) =
  neotame_regular_nfa_reif(x, states, 1..letters, array1d(next), start, final, b);
predicate fzn_regular_nfa(
  array[int] of var int: x, int: states, set of int: letters, array[int, int] of set of int: next,
  int: start, set of int: final
) =
  neotame_regular_nfa(x, states, letters, array1d(next), start, final);
predicate fzn_regular_nfa_reif(
  array[int] of var int: x, int: states, set of int: letters, array[int, int] of set of int: next,
  int: start, set of int: final, var bool: b
) =
  neotame_regular_nfa_reif(x, states, letters, array1d(next), start, final, b);

%%% fzn_mdd fzn_mdd_reif fzn_mdd_nondet fzn_mdd_nondet_reif

predicate neotame_mdd(
  array[int] of var int: x, int: nodes, array[int] of int: from, array[int] of set of int: label,
  array[int] of int: to
);
predicate neotame_mdd_reif(
  array[int] of var int: x, int: nodes, array[int] of int: from, array[int] of set of int: label,
  array[int] of int: to, var bool: b
);
predicate fzn_mdd(
  array[int] of var int: x, int: nodes, array[int] of int: level, int: edges,
  array[int] of int: from, array[int] of set of int: label, array[int] of int: to
) =
  neotame_mdd(x, nodes, from, label, to);
predicate fzn_mdd_reif(
  array[int] of var int: x, int: nodes, array[int] of int: level, int: edges,
  array[int] of int: from, array[int] of set of int: label, array[int] of int: to, var bool: b
) =
  neotame_mdd_reif(x, nodes, from, label, to, b);
predicate fzn_mdd_nondet(
  array[int] of var int: x, int: nodes, array[int] of int: level, int: edges,
  array[int] of int: from, array[int] of set of int: label, array[int] of int: to
) =
  neotame_mdd(x, nodes, from, label, to);
predicate fzn_mdd_nondet_reif(
  array[int] of var int: x, int: nodes, array[int] of int: level, int: edges,
  array[int] of int: from, array[int] of set of int: label, array[int] of int: to, var bool: b
) =
  neotame_mdd_reif(x, nodes, from, label, to, b);

%%% fzn_lex_less_int fzn_lex_less_int_reif

predicate fzn_lex_less_int(array[int] of var int: x, array[int] of var int: y);
predicate fzn_lex_less_int_reif(array[int] of var int: x, array[int] of var int: y, var bool: b);

%%% fzn_lex_less_bool fzn_lex_less_bool_reif

predicate fzn_lex_less_bool(array[int] of var bool: x, array[int] of var bool: y);
predicate fzn_lex_less_bool_reif(array[int] of var bool: x, array[int] of var bool: y, var bool: b);

%%% fzn_lex_lesseq_int fzn_lex_lesseq_int_reif

predicate fzn_lex_lesseq_int(array[int] of var int: x, array[int] of var int: y);
predicate fzn_lex_lesseq_int_reif(array[int] of var int: x, array[int] of var int: y, var bool: b);

%%% fzn_lex_lesseq_bool fzn_lex_lesseq_bool_reif

predicate fzn_lex_lesseq_bool(array[int] of var bool: x, array[int] of var bool: y);
predicate fzn_lex_lesseq_bool_reif(array[int] of var bool: x, array[int] of var bool: y, var bool: b);

%%% fzn_value_precede_int fzn_value_precede_int_reif

predicate fzn_value_precede_int(int: earlier, int: later, array[int] of var int: x);
predicate fzn_value_precede_int_reif(int: earlier, int: later, array[int] of var int: x, var bool: b);

%%% fzn_value_precede_chain_int fzn_value_precede_chain_int_reif

predicate fzn_value_precede_chain_int(array[int] of int: values, array[int] of var int: x);
predicate fzn_value_precede_chain_int_reif(
  array[int] of int: values, array[int] of var int: x, var bool: b
);

%%% fzn_seq_precede_chain_int fzn_seq_precede_chain_int_reif

predicate fzn_seq_precede_chain_int(array[int] of var int: x);
predicate fzn_seq_precede_chain_int_reif(array[int] of var int: x, var bool: b);

%%% fzn_arg_max_int

predicate neotame_arg_max(array[int] of var int: x, int: first, var int: i);
predicate neotame_arg_max_reif(array[int] of var int: x, int: first, var int: i, var bool: b);
predicate fzn_maximum_arg_int(array[int] of var int: x, var int: i) =
  neotame_arg_max(x, neotame_start(index_set(x)), i);

%%% fzn_arg_min_int

predicate neotame_arg_min(array[int] of var int: x, int: first, var int: i);
predicate neotame_arg_min_reif(array[int] of var int: x, int: first, var int: i, var bool: b);
predicate fzn_minimum_arg_int(array[int] of var int: x, var int: i) =
  neotame_arg_min(x, neotame_start(index_set(x)), i);

%%% fzn_cost_regular fzn_cost_regular_reif

include "fzn_table_int.mzn";

% A table for each item gives the next state and the step's cost. Letter 0 stands for all that are
% not in the alphabet, and state 0 rejects, so that every word has one run.
predicate fzn_cost_regular_reif(
  array[int] of var int: x, int: states, int: letters, array[int, int] of int: next, int: start,
  set of int: final, array[int, int] of int: cost, var int: total, var bool: b
) =
  let {
    bool: must_hold = if is_fixed(b) then fix(b) else false endif;
    int: least = bool2int(must_hold);
    array[int] of int: steps = [
      if q = 0 \/ a = 0 then [q, a, 0, 0][k] else [q, a, next[q, a], cost[q, a]][k] endif
      | q in least..states, a in least..letters, k in 1..4
    ];
    array[int] of var int: word = [if must_hold then a else a * (a in 1..letters) endif | a in x];
    array[0..length(x)] of var least..states: state;
    array[1..length(x)] of var {0} union array2set(array1d(cost)): paid;
  } in
  state[0] = start /\
  forall(i in 1..length(x))(fzn_table_int([state[i - 1], word[i], state[i], paid[i]], steps)) /\
  (b <-> (state[length(x)] in final /\ total = sum(paid)));
predicate fzn_cost_regular(
  array[int] of var int: x, int: states, int: letters, array[int, int] of int: next, int: start,
  set of int: final, array[int, int] of int: cost, var int: total
) =
  fzn_cost_regular_reif(x, states, letters, next, start, final, cost, total, true);

%%% fzn_cost_mdd fzn_cost_mdd_reif

include "fzn_table_int.mzn";

% A table for each level gives the next node and the edge's cost.
predicate fzn_cost_mdd(
  array[int] of var int: x, int: nodes, array[int] of int: level, int: edges,
  array[int] of int: from, array[int] of set of int: label, array[int] of int: cost,
  array[int] of int: to, var int: total
) =
  let {
    array[0..length(x)] of var 0..nodes: node;
    array[1..length(x)] of var min([0] ++ cost)..max([0] ++ cost): paid;
  } in
  node[0] = 1 /\ total = sum(paid) /\
  forall(i in 1..length(x))(
    fzn_table_int(
      [node[i - 1], array1d(x)[i], node[i], paid[i]],
      [[from[e], a, to[e], cost[e]][k] | e in 1..edges where level[from[e]] = i, a in label[e], k in 1..4]
    )
  );

% Here a word may leave the diagram, so each edge says whether the word's path takes it.
predicate fzn_cost_mdd_reif(
  array[int] of var int: x, int: nodes, array[int] of int: level, int: edges,
  array[int] of int: from, array[int] of set of int: label, array[int] of int: cost,
  array[int] of int: to, var int: total, var bool: b
) =
  let {
    array[0..nodes] of var bool: reached;
    array[int] of var bool: taken =
      [reached[from[e]] /\ array1d(x)[level[from[e]]] in label[e] | e in 1..edges];
  } in
  forall(n in 0..nodes)(reached[n] <-> (n = 1 \/ exists(e in 1..edges where to[e] = n)(taken[e]))) /\
  (b <-> (reached[0] /\ total = sum(e in 1..edges)(cost[e] * taken[e])));
