//! A ground program, held compactly between the encoder and the writers.
//!
//! It knows Boolean variables, clauses and rules, and neither integers nor file formats.

mod lit;

pub(crate) use lit::Lit;

use smallvec::SmallVec;

use crate::base::domain::Int;

/// The steps by which one addend of an objective rises, each a literal and its positive weight.
/// A step is taken only with those before it.
pub(crate) type Cost = Vec<(Lit, Int)>;

/// A number that a model determines: the offset plus the weights of the true literals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Readout {
    pub(crate) offset: Int,
    /// No literal is constant.
    pub(crate) weights: Vec<(Lit, Int)>,
}

/// `head` is true exactly when the weights of the true literals reach `bound`.
/// The weights are positive, and their total fits 31 bits.
#[derive(Clone, Debug)]
pub(crate) struct WeightRule {
    /// A positive literal, whose variable no other rule defines.
    pub(crate) head: Lit,
    pub(crate) bound: i32,
    pub(crate) body: Vec<(Lit, i32)>,
}

/// The weights of the true literals reach `bound`, or equal it. They are positive, and their total
/// fits 31 bits. There is a literal, and no variable occurs twice.
#[derive(Clone, Debug)]
pub(crate) struct WeightedSum {
    pub(crate) terms: Vec<(Lit, i32)>,
    pub(crate) is_equation: bool,
    pub(crate) bound: i32,
}

/// What an answer set shows of a declared variable, when a condition holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shown {
    Value(Int),
    /// Adds `weight * digit` to the value.
    Digit {
        weight: Int,
        digit: Int,
    },
    /// Adds `weight` to a total that has no literals. The index tells equal weights apart.
    Part {
        weight: Int,
        index: u32,
    },
}

/// Atoms that answer sets show, each under a conjunction of literals.
#[derive(Debug, Default)]
pub(crate) struct Shows {
    /// The declared variable's position, the atom, and where its condition ends in `conditions`.
    atoms: Vec<(usize, Shown, usize)>,
    conditions: Vec<Lit>,
}

impl Shows {
    /// An atom with its condition takes about as many bytes as this many literals.
    pub(crate) const SIZE: usize = 6;

    pub(crate) fn add(&mut self, variable: usize, shown: Shown, condition: &[Lit]) {
        if !condition.contains(&Lit::FALSE) {
            self.conditions
                .extend(condition.iter().filter(|&&lit| lit != Lit::TRUE));
            self.atoms.push((variable, shown, self.conditions.len()));
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.atoms.len()
    }

    pub(crate) fn get(&self, index: usize) -> (usize, Shown, &[Lit]) {
        let start = index
            .checked_sub(1)
            .map_or(0, |before| self.atoms[before].2);
        let (variable, shown, end) = self.atoms[index];
        (variable, shown, &self.conditions[start..end])
    }
}

#[derive(Debug, Default)]
pub(crate) struct Program {
    /// Variables count from 1.
    pub(crate) variables: u32,
    pub(crate) clause_count: u64,
    /// The clauses' literals in DIMACS numbering, with a 0 after each clause.
    pub(crate) clauses: Vec<i32>,
    /// ASP only.
    pub(crate) rules: Vec<WeightRule>,
    /// ASP only. A head, which is a positive literal, holds just when these rules derive it from
    /// the literals of their bodies. They may be recursive. A body with the false literal derives nothing.
    pub(crate) derivations: Vec<(Lit, [Lit; 2])>,
    /// OPB only.
    pub(crate) sums: Vec<WeightedSum>,
    rule_literals: usize,
    /// The size of what was counted and thrown away. Unless it is 0, the program is incomplete.
    discarded: u64,
    /// ASP only.
    pub(crate) shows: Shows,
    /// Positive costs of literals, to be minimised level by level, the last level first.
    /// Without an objective there is no level; with one, each level has a literal.
    /// Only ASP has more than one level.
    pub(crate) minimize: Vec<Vec<(Lit, i64)>>,
    /// The variables that carry the shown ones, in increasing order.
    pub(crate) projection: Vec<u32>,
    /// Literals that hold in every model, and tell this program's from those of another objective.
    pub(crate) mark: Vec<Lit>,
    /// CNF and WCNF only. Lines for a reader, each with the position in `clauses` that it comes before.
    pub(crate) comments: Vec<(usize, String)>,
}

impl Program {
    pub(crate) fn new_variable(&mut self) -> Lit {
        self.variables += 1;
        Lit::from_dimacs(self.variables.cast_signed())
    }

    #[inline(always)]
    pub(crate) fn add_clause(&mut self, clause: &[Lit]) {
        self.add_clause_of(clause.iter().copied());
    }

    /// Constants fold here, so that no encoder has to treat the ends of a domain apart.
    #[inline(always)]
    pub(crate) fn add_clause_of(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let start = self.clauses.len();
        for lit in clause {
            if !lit.is_constant() {
                self.clauses.push(lit.dimacs());
            } else if lit == Lit::TRUE {
                return self.clauses.truncate(start);
            }
        }
        self.clauses.push(0);
        self.clause_count += 1;
    }

    /// Takes all that it has. What is added next numbers its variables on from there.
    pub(crate) fn take(&mut self) -> Self {
        let rest = Self {
            variables: self.variables,
            ..Self::default()
        };
        std::mem::replace(self, rest)
    }

    pub(crate) fn derive(&mut self, head: Lit, body: [Lit; 2]) {
        self.rule_literals += 3;
        self.derivations.push((head, body));
    }

    /// The derivations that can apply, each with the open literals of its body in DIMACS numbering.
    pub(crate) fn normal_rules(&self) -> impl Iterator<Item = (Lit, SmallVec<[i32; 2]>)> {
        let possible = self
            .derivations
            .iter()
            .filter(|rule| !rule.1.contains(&Lit::FALSE));
        possible.map(|(head, body)| {
            let open = body.iter().filter(|lit| !lit.is_constant());
            (*head, open.map(|lit| lit.dimacs()).collect())
        })
    }

    pub(crate) fn add_rule(&mut self, rule: WeightRule) {
        self.rule_literals += rule.body.len();
        self.rules.push(rule);
    }

    pub(crate) fn add_sum(&mut self, sum: WeightedSum) {
        self.rule_literals += sum.terms.len();
        self.sums.push(sum);
    }

    pub(crate) fn spell_mark(&mut self, bits: impl Iterator<Item = bool>) {
        for bit in bits {
            let lit = self.new_variable().signed(bit);
            self.add_clause(&[lit]);
            self.mark.push(lit);
        }
    }

    /// How many clauses, rules and sums it has.
    pub(crate) fn statements(&self) -> u64 {
        self.clause_count + (self.rules.len() + self.derivations.len() + self.sums.len()) as u64
    }

    /// About how many numbers it takes to write.
    pub(crate) fn size(&self) -> u64 {
        let kept = self.clauses.len() + 2 * self.rule_literals + Shows::SIZE * self.shows.len();
        kept as u64 + self.discarded
    }

    /// Frees the clauses and shown atoms for reuse, and keeps the size.
    pub(crate) fn discard(&mut self) {
        let size = self.size();
        self.clauses.clear();
        self.shows.atoms.clear();
        self.shows.conditions.clear();
        self.discarded += size - self.size();
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.discarded == 0
    }

    /// The variables that no rule defines, in DIMACS numbering.
    pub(crate) fn chosen(&self) -> Vec<i32> {
        let mut defined = vec![false; self.variables as usize + 1];
        let derived = self.derivations.iter().map(|rule| rule.0);
        for head in self.rules.iter().map(|rule| rule.head).chain(derived) {
            defined[head.variable() as usize] = true;
        }
        (1..=self.variables)
            .filter(|&v| !defined[v as usize])
            .map(u32::cast_signed)
            .collect()
    }
}
