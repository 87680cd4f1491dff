include "global_cardinality.mzn";
array[0..59] of var 0..60: times;
constraint global_cardinality(times, array1d(0..59, 0..59), times);
output ["\(times[0]) \(times[1]) \(times[2])\n"];
