//! A sum as ASP weight rules, which the solver propagates without helpers.

use super::addend::{Source, Sum};
use super::positive_terms;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::Relation;
use crate::encode::Encoder;
use crate::encode::notes::Meaning;
use crate::ground::{Lit, WeightRule};
use crate::tuning::{MAX_EXTRA_LITERALS, Tuning};

/// clasp adds weights in 31 bits, and in some transformations twice over.
const MAX_TOTAL_WEIGHT: Int = 1 << 30;

/// Whether the sum is one that weight rules suit.
pub(in crate::encode) fn suits(sum: &Sum, relation: Relation, tuning: &Tuning) -> bool {
    let (low, high) = sum.bounds();
    // Two rules over digits are a subset sum, which adders solve column by column.
    sum.addends.len() >= tuning.native_addends
        && high - low <= MAX_TOTAL_WEIGHT / 2
        && (relation == Relation::Le || !sum.has_wide_addend() && has_few_values(sum))
}

fn has_few_values(sum: &Sum) -> bool {
    let values = sum.addends.iter().map(|addend| match addend.source {
        Source::Multiple(..) => addend.extent.size,
        Source::Group(_) => 2,
    });
    values.fold(0, Int::saturating_add) <= MAX_EXTRA_LITERALS + 2 * sum.addends.len() as Int
}

impl Encoder<'_> {
    pub(super) fn weight_rules(
        &mut self,
        unless: Lit,
        sum: &Sum,
        relation: Relation,
        bound: Int,
    ) -> Result<()> {
        let most = if has_few_values(sum) {
            Int::MAX
        } else {
            self.plan.tuning.unary_term
        };
        let (low, terms) = positive_terms(self.terms(sum, most)?);
        let high = low + terms.iter().map(|term| term.1).sum::<Int>();
        let body = Vec::from_iter(terms.iter().map(|&(lit, weight)| (lit, weight as i32)));
        let mut reaches = |value: Int| {
            self.weight_rule(body.clone(), (value - low).clamp(0, high - low + 1) as i32)
        };
        let above = reaches(bound + 1);
        match (
            relation,
            if relation == Relation::Le {
                Lit::TRUE
            } else {
                reaches(bound)
            },
        ) {
            (Relation::Ne, reached) => self.emit([unless, above, !reached]),
            (_, reached) => {
                self.emit([unless, !above]);
                self.emit([unless, reached]);
            }
        }
        Ok(())
    }

    /// A literal that is true just when the weights of the true literals reach the bound.
    pub(in crate::encode) fn weight_rule(
        &mut self,
        mut body: Vec<(Lit, i32)>,
        mut bound: i32,
    ) -> Lit {
        bound -= body
            .iter()
            .filter(|term| term.0 == Lit::TRUE)
            .map(|term| term.1)
            .sum::<i32>();
        body.retain(|term| !term.0.is_constant());
        if bound <= 0 || bound > body.iter().map(|term| term.1).sum() {
            return Lit::constant(bound <= 0);
        }
        let head = self.fresh(|| Meaning::phrase("the head of a weight rule"));
        self.program.add_rule(WeightRule { head, bound, body });
        head
    }
}
