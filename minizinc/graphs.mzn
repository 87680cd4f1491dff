% Circuits, paths and connectivity. README.md says how this file is used.

%%% fzn_circuit fzn_circuit_reif

predicate neotame_circuit(array[int] of var int: x, int: first);
predicate neotame_circuit_reif(array[int] of var int: x, int: first, var bool: b);
predicate fzn_circuit(array[int] of var int: x) =
  neotame_circuit(x, neotame_start(index_set(x)));
predicate fzn_circuit_reif(array[int] of var int: x, var bool: b) =
  neotame_circuit_reif(x, neotame_start(index_set(x)), b);

%%% fzn_subcircuit fzn_subcircuit_reif

predicate neotame_subcircuit(array[int] of var int: x, int: first);
predicate neotame_subcircuit_reif(array[int] of var int: x, int: first, var bool: b);
predicate fzn_subcircuit(array[int] of var int: x) =
  neotame_subcircuit(x, neotame_start(index_set(x)));
predicate fzn_subcircuit_reif(array[int] of var int: x, var bool: b) =
  neotame_subcircuit_reif(x, neotame_start(index_set(x)), b);

%%% fzn_connected fzn_connected_reif

predicate neotame_connected(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, int: first
);
predicate neotame_connected_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, int: first, var bool: b
);
predicate fzn_connected(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es
) =
  neotame_connected(from, to, ns, es, neotame_start(index_set(ns)));
predicate fzn_connected_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: b
) =
  neotame_connected_reif(from, to, ns, es, neotame_start(index_set(ns)), b);

%%% fzn_reachable_enum fzn_reachable_enum_reif fzn_reachable_int fzn_reachable_int_reif

include "fzn_connected.mzn";

predicate fzn_reachable(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  ns[root] /\ fzn_connected(from, to, ns, es);
predicate fzn_reachable_reif(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: b
) =
  b <-> (ns[root] /\ fzn_connected(from, to, ns, es));
predicate fzn_reachable(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  fzn_reachable(from, to, root, ns, es);
predicate fzn_reachable_reif(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es, var bool: b
) =
  fzn_reachable_reif(from, to, root, ns, es, b);

%%% fzn_tree_enum fzn_tree_enum_reif fzn_tree_int fzn_tree_int_reif

include "fzn_connected.mzn";

predicate fzn_tree(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  ns[root] /\ fzn_connected(from, to, ns, es) /\ sum(es) = sum(ns) - 1;
predicate fzn_tree_reif(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: b
) =
  b <-> (ns[root] /\ fzn_connected(from, to, ns, es) /\ sum(es) = sum(ns) - 1);
predicate fzn_tree(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  fzn_tree(from, to, root, ns, es);
predicate fzn_tree_reif(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es, var bool: b
) =
  fzn_tree_reif(from, to, root, ns, es, b);

%%% fzn_dtree_enum fzn_dtree_enum_reif fzn_dtree_int fzn_dtree_int_reif

predicate neotame_dtree(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, int: first, var int: root
);
predicate neotame_dtree_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, int: first, var int: root, var bool: b
);
predicate fzn_dtree(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  neotame_dtree(from, to, ns, es, neotame_start(index_set(ns)), root);
predicate fzn_dtree_reif(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: b
) =
  neotame_dtree_reif(from, to, ns, es, neotame_start(index_set(ns)), root, b);
predicate fzn_dtree(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  fzn_dtree(from, to, root, ns, es);
predicate fzn_dtree_reif(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es, var bool: b
) =
  fzn_dtree_reif(from, to, root, ns, es, b);

%%% fzn_path_enum fzn_path_enum_reif fzn_path_int fzn_path_int_reif

predicate neotame_path(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, int: first, var int: source, var int: sink
);
predicate neotame_path_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, int: first, var int: source, var int: sink, var bool: b
);
predicate fzn_path(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  neotame_path(from, to, ns, es, neotame_start(index_set(ns)), source, sink);
predicate fzn_path_reif(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es, var bool: b
) =
  neotame_path_reif(from, to, ns, es, neotame_start(index_set(ns)), source, sink, b);
predicate fzn_path(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: source,
  var int: sink, array[int] of var bool: ns, array[int] of var bool: es
) =
  fzn_path(from, to, source, sink, ns, es);
predicate fzn_path_reif(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: source,
  var int: sink, array[int] of var bool: ns, array[int] of var bool: es, var bool: b
) =
  fzn_path_reif(from, to, source, sink, ns, es, b);

%%% fzn_dpath_enum fzn_dpath_enum_reif fzn_dpath_int fzn_dpath_int_reif

predicate neotame_dpath(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, int: first, var int: source, var int: sink
);
predicate neotame_dpath_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, int: first, var int: source, var int: sink, var bool: b
);
predicate fzn_dpath(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  neotame_dpath(from, to, ns, es, neotame_start(index_set(ns)), source, sink);
predicate fzn_dpath_reif(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es, var bool: b
) =
  neotame_dpath_reif(from, to, ns, es, neotame_start(index_set(ns)), source, sink, b);
predicate fzn_dpath(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: source,
  var int: sink, array[int] of var bool: ns, array[int] of var bool: es
) =
  fzn_dpath(from, to, source, sink, ns, es);
predicate fzn_dpath_reif(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: source,
  var int: sink, array[int] of var bool: ns, array[int] of var bool: es, var bool: b
) =
  fzn_dpath_reif(from, to, source, sink, ns, es, b);

%%% fzn_dreachable_enum fzn_dreachable_enum_reif fzn_dreachable_int fzn_dreachable_int_reif

predicate neotame_dreachable(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, int: first, var int: root
);
predicate neotame_dreachable_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, int: first, var int: root, var bool: b
);
predicate fzn_dreachable(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  neotame_dreachable(from, to, ns, es, neotame_start(index_set(ns)), root);
predicate fzn_dreachable_reif(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: b
) =
  neotame_dreachable_reif(from, to, ns, es, neotame_start(index_set(ns)), root, b);
predicate fzn_dreachable(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  fzn_dreachable(from, to, root, ns, es);
predicate fzn_dreachable_reif(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es, var bool: b
) =
  fzn_dreachable_reif(from, to, root, ns, es, b);

%%% fzn_dag fzn_dag_reif

predicate neotame_dag(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, int: first
);
predicate neotame_dag_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, int: first, var bool: b
);
predicate fzn_dag(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  neotame_dag(from, to, ns, es, neotame_start(index_set(ns)));
predicate fzn_dag_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: b
) =
  neotame_dag_reif(from, to, ns, es, neotame_start(index_set(ns)), b);

%%% fzn_dconnected_reif

include "fzn_dreachable_enum.mzn";

% MiniZinc's plain form is `dreachable` from a new variable, which cannot be negated.
predicate fzn_dconnected_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: b
) =
  b <-> exists(root in index_set(ns))(fzn_dreachable(from, to, root, ns, es));
