# Prepares what `reify` prints for aspif.lp: no predicate may meet one of yours.
s/^/nt_/
# gringo would wrap a value past 32 bits around without a word, so it gets a syntax error.
/^nt_output/s/,-\{0,1\}[0-9]\{10,\}/, too large for gringo/
